/* Starting from any state, and repairing any damage. */
#include "daemon/panel/emulator/readout.h"
#include "tests/unit/expect.h"

static uint64_t seed;
static const struct pin_port_ops *emulator_ops;
static struct pin_port_ops watched_ops;
static int strobe_to_lose; /* counts down; below 0 none is lost */
static bool went_dark;
static struct glass watched_glass;
static struct controller watched_modes;
static bool looks_for_changes, has_changed;
static int function_sets[2]; /* by whether the display was on */

static bool has_same_modes(const struct controller *a, const struct controller *b)
{
	return a->on == b->on && a->two_lines == b->two_lines && a->tall_font == b->tall_font &&
	       a->eight_bit == b->eight_bit && a->extended == b->extended &&
	       a->four_lines == b->four_lines && a->font_bank == b->font_bank &&
	       a->powered == b->powered && a->shift == b->shift && a->cursor == b->cursor &&
	       a->blink == b->blink;
}

static bool has_same_cells(const struct glass *a, const struct glass *b)
{
	for (int y = 0; y < a->height; y++) {
		for (int x = 0; x < a->width; x++) {
			const struct glass_cell *one = &a->cells[y][x], *other = &b->cells[y][x];

			if (one->code != other->code || one->address != other->address ||
			    one->blinks != other->blinks ||
			    memcmp(one->rows, other->rows, sizeof one->rows) != 0)
				return false;
		}
	}
	return true;
}

static void look_for_changes(void)
{
	struct glass glass;

	readout_glass(&glass, &simulation->profile, simulation->module->controllers);
	if (!has_same_cells(&glass, &watched_glass) ||
	    !has_same_modes(simulation->module->controllers, &watched_modes))
		has_changed = true;
}

static bool watched_write(struct pin_port *port, const struct pin_step *steps, int count,
			  struct error *error)
{
	for (int i = 0; i < count; i++) {
		struct pin_step step = steps[i];

		if (step.pins & (PIN_E | PIN_E2) && strobe_to_lose-- == 0)
			step.pins &= ~(unsigned)(PIN_E | PIN_E2);
		const struct controller *controller = simulation->module->controllers;
		int font_bank = controller->font_bank;

		emulator_ops->write(port, &step, 1, error);
		if (font_bank == 2 && controller->font_bank != 2)
			function_sets[controller->on]++;
		if (looks_for_changes && !(step.pins & (PIN_E | PIN_E2)))
			look_for_changes();
		went_dark |= !simulation->module->controllers[0].on ||
			     !memchr(simulation->module->controllers[0].ddram, 'w', DDRAM_SIZE);
	}
	return true;
}

static void watch_the_bus(void)
{
	emulator_ops = simulation->port->ops;
	watched_ops = *emulator_ops;
	watched_ops.write = watched_write;
	simulation->port->ops = &watched_ops;
	strobe_to_lose = -1;
	went_dark = false;
}

/* Past the watch, if there is one. */
static void write_pins(const struct pin_step *steps, int count)
{
	const struct pin_port_ops *ops =
		simulation->port->ops == &watched_ops ? emulator_ops : simulation->port->ops;
	struct error error;

	ops->write(simulation->port, steps, count, &error);
}

static void stray_strobe(unsigned pins, int controller)
{
	unsigned idle_pins = simulation->module->pins;
	struct pin_step steps[] = { { pins, 1000 },
				    { pins | PIN_E << controller, 1000 },
				    { pins, 20000000 },
				    { idle_pins, 1000 } };
	write_pins(steps, COUNT(steps));
}

static void corrupt(struct canvas *canvas)
{
	enum { STRAY_STROBE, LOST_STROBE, INSTRUCTION, DATA, POWER_LOSS, KINDS };
	struct module *module = simulation->module;
	int index = random_below(&seed, simulation->profile.controllers);
	uint8_t byte = (uint8_t)(random_below(&seed, 256) >> random_below(&seed, 6));

	switch (random_below(&seed, KINDS)) {
	case STRAY_STROBE:
		stray_strobe((unsigned)random_below(&seed, 2 * PIN_RS), index);
		break;
	case LOST_STROBE:
		strobe_to_lose = random_below(&seed, 12);
		change_canvas(canvas, &seed, true);
		simulation_show(simulation, canvas);
		strobe_to_lose = -1;
		break;
	case INSTRUCTION:
		controller_instruct(&module->controllers[index], byte);
		module->interfaces[index].second_half &= !module->controllers[index].eight_bit;
		break;
	case DATA:
		controller_write_data(&module->controllers[index], byte);
		break;
	default:
		module_power_on(module, -SECOND);
	}
}

/* Lets the damage finish executing, and forgives the violations that it caused. */
static void wait_out_damage(void)
{
	write_pins(&(struct pin_step){ simulation->module->pins, 20000000 }, 1);
	memset(simulation->module->violations, 0, sizeof simulation->module->violations);
}

static void repair(void)
{
	struct error error;

	assert_true(simulation->driver->display.ops->repair(&simulation->driver->display, &error));
}

/* One repair, unless it had to put something off: then a change of screen, or nine more at most. */
static void heal(struct canvas *canvas)
{
	repair();
	if (simulation->driver->postponed_repairs && random_below(&seed, 4)) {
		canvas->screen++;
		simulation_show(simulation, canvas);
	}
	for (int repairs = 1; simulation->driver->postponed_repairs; repairs++) {
		assert_true(repairs < 10);
		repair();
	}
}

TEST(any_corruption_heals)
{
	int cases = 0;

	seed = 1;
	for (const char *const *panel = every_panel; *panel; panel++) {
		for (int bus = 0; bus < COUNT(every_bus); bus++) {
			start_simulation("[panel]\n%s\n[emulator]\n%s", *panel, every_bus[bus]);
			watch_the_bus();
			struct canvas canvas = simulation->canvas;
			for (int round = 0; round < 135; round++, cases++) {
				change_canvas(&canvas, &seed, true);
				simulation_show(simulation, &canvas);
				assert_true(glass_matches(&canvas));
				for (int faults = 1 + random_below(&seed, 4); faults; faults--)
					corrupt(&canvas);
				wait_out_damage();
				heal(&canvas);
				if (!glass_matches(&canvas))
					fail_msg("%s, %s, round %d: %s", *panel, every_bus[bus],
						 round, simulation->picture);
				/* Reading while out of step cannot keep to the times. */
				if (simulation->port->readable)
					wait_out_damage();
			}
		}
	}
	assert_true(cases >= 10000);
}

TEST(start_works_cold_on_either_width_and_half_way_through_any_byte)
{
	enum { COLD = 32, EIGHT_BITS, FOUR_BITS, STATES };
	struct error error;

	for (const char *const *panel = every_panel; *panel; panel++) {
		start_simulation("[panel]\n%s", *panel);
		for (unsigned from = 0; from < STATES; from++) {
			if (from < COLD)
				stray_strobe(from << 4, 0);
			else if (from == COLD)
				module_power_on(simulation->module, -SECOND);
			else if (from == EIGHT_BITS)
				controller_instruct(simulation->module->controllers, 0x38);
			assert_true(simulation->driver->display.ops->start(
				&simulation->driver->display, &error));
			simulation_show(simulation, &simulation->canvas);
			assert_true(glass_matches(&simulation->canvas));
		}
	}
}

TEST(a_repair_neither_clears_nor_blanks)
{
	struct error error;

	start_with_screen("16x2");
	run("widget_add s w string\nwidget_set s w 1 1 żółw");
	watch_the_bus();
	assert_true(simulation->driver->display.ops->repair(&simulation->driver->display, &error));
	assert_false(went_dark);
	assert_int_equal(simulation->driver->display.counts.repairs, 1);
}

TEST(a_readable_panel_is_repaired_only_on_a_mismatch)
{
	struct error error;

	start_simulation("[emulator]\nread = yes");
	assert_true(simulation->driver->display.ops->repair(&simulation->driver->display, &error));
	assert_int_equal(simulation->driver->display.counts.repairs, 0);
	simulation->module->controllers[0].ddram[3] = '#';
	assert_true(simulation->driver->display.ops->repair(&simulation->driver->display, &error));
	assert_int_equal(simulation->driver->display.counts.repairs, 1);
	assert_true(glass_matches(&simulation->canvas));
}

static bool always_busy(struct pin_port *port UNUSED, uint8_t *data, struct error *error UNUSED)
{
	*data = 0xff;
	return true;
}

TEST(a_busy_flag_that_never_drops_times_out)
{
	start_simulation("[panel]\nsize = 8x1\n[emulator]\nread = yes");
	watch_the_bus();
	watched_ops.read = always_busy;
	run("screen_add s\nwidget_add s w string\nwidget_set s w 1 1 works");
	assert_has(simulation_picture(simulation), "works");
	assert_false(simulation->driver->link->can_read);
}

static bool repair_changes_anything(void)
{
	readout_glass(&watched_glass, &simulation->profile, simulation->module->controllers);
	watched_modes = simulation->module->controllers[0];
	has_changed = false;
	looks_for_changes = true;
	repair();
	looks_for_changes = false;
	return has_changed;
}

TEST(a_repair_of_a_healthy_panel_changes_no_dot_or_mode_at_any_instant)
{
	for (const char *const *panel = every_panel; *panel; panel++) {
		for (int bus = 0; bus < COUNT(every_bus); bus++) {
			start_simulation("[panel]\n%s\n[emulator]\n%s", *panel, every_bus[bus]);
			run("screen_add s\nwidget_add s w string\nwidget_set s w 1 1 żółw");
			watch_the_bus();
			for (int round = 0; round < 2; round++)
				if (repair_changes_anything())
					fail_msg("%s, %s", *panel, every_bus[bus]);
		}
	}
}

TEST(a_shift_is_undone_at_a_change_of_screen_or_by_the_fourth_repair)
{
	for (int changes_screen = 0; changes_screen < 2; changes_screen++) {
		start_with_screen("16x1\nlayout = contiguous");
		run("widget_add s w scroller\nwidget_set s w 1 1 16 1 m 1 "
		    "{abcdefghijklmnopqrstuvwxyz}");
		simulation_wait(simulation, 3 * TICK);
		watch_the_bus();
		for (int round = 0; round < 3; round++)
			assert_false(repair_changes_anything());
		assert_int_not_equal(simulation->module->controllers[0].shift, 0);
		if (changes_screen)
			run("screen_add t\nscreen_set t -priority alert");
		else
			assert_true(repair_changes_anything());
		assert_int_equal(simulation->module->controllers[0].shift, 0);
	}
}

TEST(a_ws0010_gets_function_set_only_with_its_display_off)
{
	start_simulation("[panel]\ncontroller = ws0010");
	watch_the_bus();
	function_sets[0] = function_sets[1] = 0;
	for (int round = 0; round < 10; round++) {
		/* Function set would take this back, and nothing else would. */
		simulation->module->controllers[0].font_bank = 2;
		repair();
	}
	assert_int_equal(function_sets[false], 1);
	assert_int_equal(function_sets[true], 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(any_corruption_heals),
		CASE(start_works_cold_on_either_width_and_half_way_through_any_byte),
		CASE(a_repair_neither_clears_nor_blanks),
		CASE(a_readable_panel_is_repaired_only_on_a_mismatch),
		CASE(a_busy_flag_that_never_drops_times_out),
		CASE(a_repair_of_a_healthy_panel_changes_no_dot_or_mode_at_any_instant),
		CASE(a_shift_is_undone_at_a_change_of_screen_or_by_the_fourth_repair),
		CASE(a_ws0010_gets_function_set_only_with_its_display_off),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
