/* Starting from any state, and repairing any damage. */
#include "tests/unit/expect.h"

static uint64_t seed;
static struct backend_type watched_type;
static int strobe_to_lose; /* counts down; below 0 none is lost */
static bool went_dark;

static bool watched_write(struct backend *backend, const struct pin_step *steps, int count,
			  struct error *error)
{
	for (int i = 0; i < count; i++) {
		struct pin_step step = steps[i];

		if (step.pins & (PIN_E | PIN_E2) && strobe_to_lose-- == 0)
			step.pins &= ~(unsigned)(PIN_E | PIN_E2);
		emulator_backend.write(backend, &step, 1, error);
		went_dark |= !backend->module->controllers[0].on ||
			     !memchr(backend->module->controllers[0].ddram, 'w', DDRAM_SIZE);
	}
	return true;
}

static void watch_the_bus(void)
{
	watched_type = emulator_backend;
	watched_type.write = watched_write;
	stage->backend->type = &watched_type;
	strobe_to_lose = -1;
	went_dark = false;
}

static void stray_strobe(unsigned pins, int controller)
{
	struct pin_step steps[] = { { pins, 1000 },
				    { pins | PIN_E << controller, 1000 },
				    { pins, 20000000 },
				    { stage->driver.bus.pins, 1000 } };
	struct error error;

	emulator_backend.write(stage->backend, steps, COUNT(steps), &error);
}

static void corrupt(struct canvas *canvas)
{
	enum { STRAY_STROBE, LOST_STROBE, INSTRUCTION, DATA, POWER_LOSS, KINDS };
	struct module *module = stage->backend->module;
	int index = random_below(&seed, stage->profile.controllers);
	uint8_t byte = (uint8_t)(random_below(&seed, 256) >> random_below(&seed, 6));

	switch (random_below(&seed, KINDS)) {
	case STRAY_STROBE:
		stray_strobe((unsigned)random_below(&seed, 2 * PIN_RS), index);
		break;
	case LOST_STROBE:
		strobe_to_lose = random_below(&seed, 12);
		change_canvas(canvas, &seed, true);
		stage_show(stage, canvas);
		strobe_to_lose = -1;
		break;
	case INSTRUCTION:
		controller_instruct(&module->controllers[index], byte);
		module->ports[index].second_half &= !module->controllers[index].eight_bit;
		break;
	case DATA:
		controller_write_data(&module->controllers[index], byte);
		break;
	default:
		module_power_on(module, -SECOND);
	}
}

/* Lets the damage finish executing, and forgives the violations that it caused. */
static void calm_down(void)
{
	struct error error;

	emulator_backend.write(stage->backend,
			       &(struct pin_step){ stage->driver.bus.pins, 20000000 }, 1, &error);
	memset(stage->backend->module->violations, 0, sizeof stage->backend->module->violations);
}

TEST(one_repair_undoes_any_corruption)
{
	struct error error;
	int cases = 0;

	seed = 1;
	for (const char *const *panel = every_panel; *panel; panel++) {
		for (int bus = 0; bus < COUNT(every_bus); bus++) {
			set_stage("[panel]\n%s\n[emulator]\n%s", *panel, every_bus[bus]);
			watch_the_bus();
			struct canvas canvas = stage->canvas;
			for (int round = 0; round < 135; round++, cases++) {
				change_canvas(&canvas, &seed, true);
				stage_show(stage, &canvas);
				assert_true(glass_matches(&canvas));
				for (int faults = 1 + random_below(&seed, 4); faults; faults--)
					corrupt(&canvas);
				calm_down();
				assert_true(driver_repair(&stage->driver, &error));
				if (!glass_matches(&canvas))
					fail_msg("%s, %s, round %d: %s", *panel, every_bus[bus],
						 round, stage->picture);
				/* Reading while out of step cannot keep to the times. */
				if (stage->backend->readable)
					calm_down();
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
		set_stage("[panel]\n%s", *panel);
		for (unsigned from = 0; from < STATES; from++) {
			if (from < COLD)
				stray_strobe(from << 4, 0);
			else if (from == COLD)
				module_power_on(stage->backend->module, -SECOND);
			else if (from == EIGHT_BITS)
				controller_instruct(stage->backend->module->controllers, 0x38);
			assert_true(driver_start(&stage->driver, stage->backend, &error));
			stage_show(stage, &stage->canvas);
			assert_true(glass_matches(&stage->canvas));
		}
	}
}

TEST(a_repair_neither_clears_nor_blanks)
{
	struct error error;

	set_screen("16x2");
	say("widget_add s w string\nwidget_set s w 1 1 żółw");
	watch_the_bus();
	assert_true(driver_repair(&stage->driver, &error));
	assert_false(went_dark);
	assert_int_equal(stage->driver.report.repairs, 1);
}

TEST(a_readable_panel_is_repaired_only_on_a_mismatch)
{
	struct error error;

	set_stage("[emulator]\nread = yes");
	assert_true(driver_repair(&stage->driver, &error));
	assert_int_equal(stage->driver.report.repairs, 0);
	stage->backend->module->controllers[0].ddram[3] = '#';
	assert_true(driver_repair(&stage->driver, &error));
	assert_int_equal(stage->driver.report.repairs, 1);
	assert_true(glass_matches(&stage->canvas));
}

static bool always_busy(struct backend *backend UNUSED, uint8_t *data, struct error *error UNUSED)
{
	*data = 0xff;
	return true;
}

TEST(a_busy_flag_that_never_drops_times_out)
{
	set_stage("[panel]\nsize = 8x1\n[emulator]\nread = yes");
	watch_the_bus();
	watched_type.read = always_busy;
	say("screen_add s\nwidget_add s w string\nwidget_set s w 1 1 works");
	assert_has(stage_picture(stage), "works");
	assert_true(stage->driver.busy_flag_broken);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(one_repair_undoes_any_corruption),
		CASE(start_works_cold_on_either_width_and_half_way_through_any_byte),
		CASE(a_repair_neither_clears_nor_blanks),
		CASE(a_readable_panel_is_repaired_only_on_a_mismatch),
		CASE(a_busy_flag_that_never_drops_times_out),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
