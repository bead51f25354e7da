/* The parts of the device drivers that do no I/O. */
#include <sys/socket.h>
#include <unistd.h>

#include "daemon/backend/serial/adapters.h"
#include "daemon/bus/i2c_clock.h"
#include "daemon/panel/addressed/addressed.h"
#include "daemon/panel/wear.h"
#include "tests/support/random.h"
#include "tests/unit/expect.h"

enum { WIDTH = 12 };

/* Of writing exactly these cells, a bit for each. */
static int cost_of(unsigned cells, int position, const struct run_costs *costs)
{
	int cost = 0;

	for (int x = 0; x < WIDTH; x++) {
		if (!(cells >> x & 1))
			continue;
		cost += x == position ? 1 : 1 + costs->start;
		position = x + 1;
	}
	return cost;
}

TEST(the_runs_cost_no_more_than_any_other_way_to_write_the_changes)
{
	uint64_t seed = 1;

	for (int round = 0; round < 500; round++) {
		struct run_costs costs = { .start = 1 + random_below(&seed, 6) };
		int position = random_below(&seed, WIDTH + 1) - 1, least = INT32_MAX;
		int16_t shown[WIDTH] = { 0 }, wanted[WIDTH] = { 0 };
		struct run runs[CANVAS_WIDTH_MAX];
		unsigned changed = 0, written = 0;

		for (int changes = random_below(&seed, 5); changes; changes--) {
			int x = random_below(&seed, WIDTH);

			wanted[x] = 1;
			changed |= 1U << x;
		}
		for (unsigned cells = 0; cells < 1U << WIDTH; cells++)
			if ((cells & changed) == changed)
				least = MIN(least, cost_of(cells, position, &costs));

		int count = addressed_find_runs(runs, shown, wanted, WIDTH, position, &costs);
		for (int i = 0; i < count; i++)
			written |= ((1U << runs[i].count) - 1) << runs[i].x;
		assert_int_equal(written & changed, changed);
		assert_int_equal(cost_of(written, position, &costs), least);
	}
}

static void add_probe(struct i2c_clock *clock, int khz, int64_t delay, int64_t noise)
{
	int64_t byte = i2c_clock_byte_time(khz);

	i2c_clock_add(clock, delay + (1 + I2C_PROBE_SHORT) * byte,
		      delay + noise + (1 + I2C_PROBE_LONG) * byte);
}

TEST(a_bus_is_never_taken_for_slower_than_it_is_whatever_delay_its_adapter_adds)
{
	static const int clocks[] = { 100, 400, 1000 };

	for (int i = 0; i < COUNT(clocks); i++) {
		for (int64_t delay = 0; delay <= 20 * MILLISECOND; delay += MILLISECOND / 2) {
			struct i2c_clock clock = { 0 };

			add_probe(&clock, clocks[i], delay, 0);
			add_probe(&clock, clocks[i], delay, 0);
			assert_int_equal(i2c_clock_khz(&clock), clocks[i]);
		}
	}
}

TEST(times_that_disagree_count_as_a_faster_bus)
{
	struct i2c_clock clock = { 0 };

	add_probe(&clock, 400, 0, 9 * MILLISECOND);
	add_probe(&clock, 400, 0, 4 * MILLISECOND);
	assert_int_equal(i2c_clock_khz(&clock), 400);
}

TEST(a_year_of_toggling_stays_within_an_eeproms_life_and_leaves_the_light_on)
{
	struct wear wear = { .support.in_eeprom = LEVELS_BRIGHTNESS };
	struct levels levels = { .lit = 1, .brightness = LEVEL_MAX };
	int changes = 0;

	for (int64_t now = 0; now < 86400 * SECOND * 365; now += 60 * SECOND) {
		struct levels wanted = { .lit = !levels.lit,
					 .brightness = LEVEL_MAX - levels.brightness };

		if (now < wear_allowed_at(&wear, &wanted)) {
			assert_true(levels.lit);
			continue;
		}
		assert_int_equal(wear_count(&wear, &wanted, LEVELS_BRIGHTNESS, now),
				 LEVELS_BRIGHTNESS);
		levels = wanted;
		changes++;
	}
	assert_in_range(changes, 50000, 53000);
}

static int keys_from(const char *before, int64_t gap, const char *after)
{
	enum { LOS_PANEL = 3 };
	struct key_label labels[KEYPAD_QUEUE];
	struct keypad keypad;
	struct error error;

	assert_true(keypad_init(&keypad, 0, 0, &error));

	struct serial_input input = { .dialect = serial_adapters[LOS_PANEL].key_dialect };
	serial_device_set_keypad(&input, &keypad);
	serial_input_add(&input, (const uint8_t *)before, (int)strlen(before), 0);
	serial_input_advance(&input, gap);
	serial_input_add(&input, (const uint8_t *)after, (int)strlen(after), gap);
	serial_input_advance(&input, gap + SECOND);
	assert_true(serial_input_deadline(&input) == NEVER);

	int count = keypad_take(&keypad, labels);
	keypad_finish(&keypad);
	return count;
}

TEST(a_key_counts_unless_rubbish_follows_at_once_or_its_halves_are_far_apart)
{
	assert_int_equal(keys_from("\xfe", 10 * MILLISECOND, "\x12\xfe\x12"), 2);
	assert_int_equal(keys_from("noise\xfe", 0, "\xfe\x12"), 1);
	assert_int_equal(keys_from("\xfe\x12", MILLISECOND, "noise"), 0);
	assert_int_equal(keys_from("\xfe\x12", 50 * MILLISECOND, "noise"), 1);
	assert_int_equal(keys_from("\xfe", SECOND, "\x12"), 0);
}

/* A socket tells of its unread bytes as a serial port does of its unsent ones. */
TEST(a_line_that_is_behind_gets_no_more_and_then_counts_as_stalled)
{
	struct serial_port port = { .byte_time = 1000 };
	uint8_t bytes[4096] = { 0 };
	struct error error;
	int ends[2];

	assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends), 0);
	port.fd = ends[0];
	serial_port_put(&port, bytes, sizeof bytes);
	assert_false(serial_port_flush(&port, &error));
	assert_has(error.text, "takes no more data");
	assert_in_range(read(ends[1], bytes, sizeof bytes), 1, 9 * SERIAL_CHUNK);
	close(ends[0]);
	close(ends[1]);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(the_runs_cost_no_more_than_any_other_way_to_write_the_changes),
		CASE(a_bus_is_never_taken_for_slower_than_it_is_whatever_delay_its_adapter_adds),
		CASE(times_that_disagree_count_as_a_faster_bus),
		CASE(a_year_of_toggling_stays_within_an_eeproms_life_and_leaves_the_light_on),
		CASE(a_key_counts_unless_rubbish_follows_at_once_or_its_halves_are_far_apart),
		CASE(a_line_that_is_behind_gets_no_more_and_then_counts_as_stalled),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
