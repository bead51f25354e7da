/* The planner: right on every panel, and as cheap as can be. */
#include "daemon/panel/hd44780/planner.h"
#include "tests/unit/expect.h"

/* What a pin change costs with no transport, over GPIO, and over I2C at 100 kHz. */
static const int step_times[] = { 0, 1000, 90000 };

/* What the driver is about to do for its first controller. */
struct forecast {
	struct costs costs;
	struct image before;
	struct picture picture;
	struct plan plan;
};

static void foresee(struct forecast *forecast, const struct canvas *canvas)
{
	struct driver *driver = simulation->driver;
	struct slot_history history = driver->units[0].history;
	struct slot_contents slots;

	forecast->costs = driver->link->ops->costs(driver->link);
	forecast->before = driver->units[0].image;
	forecast->picture = driver->units[0].picture;
	image_read_slots(&forecast->before, &driver->map, &slots);
	glyphs_assign(&forecast->picture, canvas, &driver->charset, &slots, &history);
	plan_init(&forecast->plan, &driver->map, &forecast->costs, &forecast->before);
	planner_cheapest(&forecast->plan, &forecast->picture);
}

/* A sequence so far, as the two yardsticks below see it. */
struct walk {
	struct image image;
	int64_t cost;
};

static void take(struct walk *walk, const struct costs *costs, bool is_data, int byte)
{
	walk->cost += is_data != walk->image.rs_high ? costs->rs_change : 0;
	walk->cost += is_data		 ? costs->data
		      : byte == OP_CLEAR ? costs->clear
		      : byte == OP_HOME	 ? costs->home
					 : costs->command;
	image_apply(&walk->image, &simulation->driver->map,
		    (struct instruction){ is_data, (uint8_t)byte });
}

static void put_if_different(struct walk *walk, const struct costs *costs, int address, int byte)
{
	if (walk->image.memory[address] == byte)
		return;
	if (walk->image.address != address)
		take(walk, costs, false, address);
	take(walk, costs, true, byte);
}

static int address_of(int cell, int shift)
{
	return address_map_shifted(&simulation->driver->map, simulation->driver->map.visible[cell],
				   shift);
}

static int64_t plain_difference(const struct forecast *forecast)
{
	const struct picture *picture = &forecast->picture;
	struct walk walk = { forecast->before, 0 };

	for (int row = 0; row < SLOTS * CELL_HEIGHT; row++)
		if (picture->slots_used >> row / CELL_HEIGHT & 1)
			put_if_different(
				&walk, &forecast->costs, OP_CGRAM + row,
				picture->glyphs[row / CELL_HEIGHT].rows[row % CELL_HEIGHT]);
	for (int cell = 0; cell < simulation->driver->map.visible_count; cell++)
		put_if_different(&walk, &forecast->costs, address_of(cell, walk.image.shift),
				 picture->codes[cell]);
	if (picture->cursor != NO_CURSOR &&
	    walk.image.address != address_of(picture->cursor, walk.image.shift))
		take(&walk, &forecast->costs, false, address_of(picture->cursor, walk.image.shift));
	if (walk.image.control != image_control_for(picture))
		take(&walk, &forecast->costs, false, image_control_for(picture));
	return walk.cost;
}

/* Fails if a slot is written while it shows. Returns whether one had to be taken off the glass. */
static bool check_reloads(const struct forecast *forecast)
{
	const struct address_map *map = &simulation->driver->map;
	struct image image = forecast->before;
	unsigned reloaded = 0;

	for (int i = 0; i < forecast->plan.count; i++) {
		if (forecast->plan.instructions[i].is_data && image.address < OP_DDRAM &&
		    image.memory[image.address] != forecast->plan.instructions[i].byte) {
			unsigned slot = 1U << (image.address - OP_CGRAM) / CELL_HEIGHT;

			assert_false(image_visible_slots(&image, map) & slot);
			reloaded |= slot;
		}
		image_apply(&image, map, forecast->plan.instructions[i]);
	}
	return reloaded & image_visible_slots(&forecast->before, map);
}

TEST(the_glass_shows_each_canvas_for_no_more_than_a_plain_difference)
{
	static struct forecast forecast;
	uint64_t seed = 1;

	for (const char *const *panel = every_panel; *panel; panel++) {
		for (int round = 0; round < 2 * COUNT(step_times); round++) {
			start_simulation("[panel]\n%s", *panel);
			simulation->port->step_time = step_times[round / 2];
			struct canvas canvas = simulation->canvas;
			for (int frame = 0; frame < 150; frame++) {
				change_canvas(&canvas, &seed, round % 2);
				foresee(&forecast, &canvas);
				if (!check_reloads(&forecast))
					assert_in_range(forecast.plan.cost, 0,
							plain_difference(&forecast));
				simulation_show(simulation, &canvas);
				if (!glass_matches(&canvas))
					fail_msg("%s, round %d, frame %d: %s", *panel, round, frame,
						 simulation->picture);
			}
		}
	}
}

/* Tries every order of address sets, writes, Home and Clear, and then the shifts. */
struct search {
	const struct costs *costs;
	int shift;
	struct target target;
	int64_t best;
};

static void explore(struct search *search, const struct walk *walk, bool may_set_address)
{
	const struct address_map *map = &simulation->driver->map;
	const struct costs *costs = search->costs;
	int wrong[VISIBLE_MAX], count = 0, runs = 0, at = walk->image.address;
	int shifts = plan_shift_distance(map, walk->image.shift, search->shift);
	struct walk next;

	for (int cell = 0; cell < map->visible_count; cell++) {
		int address = address_of(cell, search->shift);

		if (walk->image.memory[address] != search->target.memory[address])
			wrong[count++] = address;
	}
	if (!count)
		search->best = MIN(search->best,
				   walk->cost + (int64_t)shifts * costs->command +
					   (shifts && walk->image.rs_high ? costs->rs_change : 0));
	for (int i = 0; i < count; i++)
		runs += wrong[i] != at && (!i || map->next[wrong[i - 1]] != wrong[i]);
	int64_t turning = MIN((int64_t)shifts * costs->command,
			      costs->home + (int64_t)plan_shift_distance(map, 0, search->shift) *
						    costs->command);
	if (walk->cost + (int64_t)(count + MAX(runs - 2, 0)) * MIN(costs->data, costs->command) +
		    turning >=
	    search->best)
		return;
	if (count && at >= OP_DDRAM) {
		next = *walk;
		take(&next, costs, true,
		     search->target.memory[at] == UNKNOWN ? ' ' : search->target.memory[at]);
		explore(search, &next, true);
	}
	for (int i = 0; i < count && may_set_address; i++) {
		next = *walk;
		take(&next, costs, false, wrong[i]);
		explore(search, &next, false);
	}
	if (walk->image.shift) {
		next = *walk;
		take(&next, costs, false, OP_HOME);
		explore(search, &next, true);
	}
}

static int64_t least_possible(const struct forecast *forecast)
{
	struct search search = { .costs = &forecast->costs, .best = forecast->plan.cost + 1 };

	for (search.shift = 0; search.shift < simulation->driver->map.ring; search.shift++) {
		struct walk walk = { forecast->before, 0 };

		target_init(&search.target);
		for (int cell = 0; cell < simulation->driver->map.visible_count; cell++)
			search.target.memory[address_of(cell, search.shift)] =
				forecast->picture.codes[cell];
		explore(&search, &walk, true);
		/* Clear undoes whatever came before it, so it can only be first. */
		take(&walk, search.costs, false, OP_CLEAR);
		explore(&search, &walk, true);
	}
	return search.best;
}

TEST(on_small_panels_an_exhaustive_search_finds_nothing_cheaper)
{
	static const char *const panels[] = { "model = dm0811", "size = 8x1\nlayout = split",
					      "size = 8x1\nlayout = two-line" };
	static struct forecast forecast;
	uint64_t seed = 2;

	for (int round = 0; round < COUNT(panels) * COUNT(step_times); round++) {
		start_simulation("[panel]\n%s", panels[round % COUNT(panels)]);
		simulation->port->step_time = step_times[round / COUNT(panels)];
		struct canvas canvas = simulation->canvas;
		for (int frame = 0; frame < 200; frame++) {
			change_canvas(&canvas, &seed, false);
			canvas.cursor = CURSOR_OFF;
			foresee(&forecast, &canvas);
			assert_int_equal(forecast.plan.cost, least_possible(&forecast));
			simulation_show(simulation, &canvas);
		}
	}
}

static uint64_t writes_in(int ticks)
{
	uint64_t before = simulation->driver->display.counts.writes;

	simulation_wait(simulation, ticks * TICK);
	return simulation->driver->display.counts.writes - before;
}

TEST(a_marquee_step_is_about_two_writes)
{
	start_with_screen("16x2");
	run("widget_add s w scroller\nwidget_set s w 1 1 16 1 m 1 {Now playing: a title too long}");
	assert_in_range(writes_in(200), 200, 200 * 5 / 2);
}

TEST(an_unchanged_canvas_is_no_write_and_over_i2c_a_blank_one_is_clear)
{
	start_with_screen("20x4");
	simulation->port->step_time = 90000;
	run("widget_add s w scroller\nwidget_set s w 1 1 20 4 v 0 {%080d}", 7);
	uint64_t before = simulation->driver->display.counts.writes;
	simulation_show(simulation, &simulation->canvas);
	assert_int_equal(simulation->driver->display.counts.writes, before);
	run("widget_del s w");
	assert_int_equal(simulation->driver->display.counts.writes, before + 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(the_glass_shows_each_canvas_for_no_more_than_a_plain_difference),
		CASE(on_small_panels_an_exhaustive_search_finds_nothing_cheaper),
		CASE(a_marquee_step_is_about_two_writes),
		CASE(an_unchanged_canvas_is_no_write_and_over_i2c_a_blank_one_is_clear),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
