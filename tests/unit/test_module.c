/* The pins of the emulated module, and each of its timing checks. */
#include "tests/unit/expect.h"

static struct module module;
static int64_t now;

static void power_up(const char *keys, int khz, bool eight_wires)
{
	start_simulation("[panel]\n%s", keys);
	module_init(&module, &simulation->profile, khz, eight_wires);
	now = 50 * MILLISECOND;
}

static void drive(unsigned pins, int64_t hold)
{
	module_drive(&module, pins, now);
	now += hold;
}

/* The next pulse's E rises exactly wait after this one's has fallen. */
static void pulse(unsigned pins, int64_t wait)
{
	drive(pins, 1000);
	drive(pins | PIN_E, 1000);
	drive(pins, wait - 1000);
}

static uint8_t read_pulse(unsigned rs)
{
	drive(rs | PIN_RW, 1000);
	drive(rs | PIN_RW | PIN_E, 1000);
	uint8_t data = module_sample(&module, now);
	drive(rs | PIN_RW, 1000);
	return data;
}

/* Each is the datasheet's figure for one check. */
static const struct {
	const char *keys;
	int cycle, width, address_setup, address_hold, data_setup, data_hold, data_delay, khz,
		execute, clear;
} sheets[] = {
	{ "model = lc1623\nvoltage = 5", 400, 150, 30, 10, 40, 10, 100, 270, 38000, 1520000 },
	{ "model = lc1623", 1000, 450, 60, 20, 195, 10, 360, 270, 38000, 1520000 },
	{ "model = dm0811", 1000, 450, 140, 10, 195, 10, 320, 250, 40000, 1640000 },
	{ "model = 08lcd-16x2", 500, 220, 40, 10, 60, 20, 120, 250, 40000, 1640000 },
};

/* Keeps every time generously but one, which falls short of the sheet's figure by so much. */
static void try_check(int sheet, enum violation check, int short_by)
{
	int width = sheets[sheet].width, cycle = sheets[sheet].cycle;

	drive(PIN_RW, 5000);
	switch (check) {
	case VIOLATION_E_CYCLE:
		drive(PIN_RW | PIN_E, cycle / 2);
		drive(PIN_RW, cycle / 2 - short_by);
		drive(PIN_RW | PIN_E, 0);
		break;
	case VIOLATION_E_HIGH:
		drive(PIN_RW | PIN_E, width - short_by);
		drive(PIN_RW, 0);
		break;
	case VIOLATION_E_LOW:
		drive(PIN_RW | PIN_E, 5000);
		drive(PIN_RW, width - short_by);
		drive(PIN_RW | PIN_E, 0);
		break;
	case VIOLATION_ADDRESS_SETUP:
		drive(PIN_RS, sheets[sheet].address_setup - short_by);
		drive(PIN_RS | PIN_E, 0);
		break;
	case VIOLATION_ADDRESS_HOLD:
		drive(PIN_RW | PIN_E, 5000);
		drive(PIN_RW, sheets[sheet].address_hold - short_by);
		drive(0, 0);
		break;
	case VIOLATION_DATA_SETUP:
		drive(0, 5000);
		drive(PIN_E, 5000);
		drive(PIN_E | 0x80, sheets[sheet].data_setup - short_by);
		drive(0x80, 0);
		break;
	case VIOLATION_DATA_HOLD:
		pulse(0x80, 1000 + sheets[sheet].data_hold - short_by);
		drive(0, 0);
		break;
	case VIOLATION_DATA_DELAY:
		drive(PIN_RW | PIN_E, sheets[sheet].data_delay - short_by);
		module_sample(&module, now);
		break;
	case VIOLATION_BUSY:
		pulse(0x80, sheets[sheet].execute - short_by);
		pulse(0x80, 5000);
		break;
	default:
		pulse(PIN_RS | 'a', sheets[sheet].execute + 1500000 / sheets[sheet].khz - short_by);
		pulse(PIN_RS | 'b', 5000);
	}
}

TEST(each_check_passes_at_the_datasheets_figure_and_fires_a_nanosecond_below)
{
	for (int sheet = 0; sheet < COUNT(sheets); sheet++) {
		for (int check = 0; check < VIOLATION_KINDS; check++) {
			for (int short_by = 0; short_by <= 1; short_by++) {
				power_up(sheets[sheet].keys, sheets[sheet].khz, true);
				try_check(sheet, (enum violation)check, short_by);
				assert_int_equal(module.violations[check], short_by);
				assert_int_equal(module_violations(&module), short_by);
			}
		}
	}
}

TEST(a_write_during_clear_is_ignored)
{
	for (int sheet = 0; sheet < COUNT(sheets); sheet++) {
		for (int short_by = 0; short_by <= 1; short_by++) {
			power_up(sheets[sheet].keys, sheets[sheet].khz, true);
			pulse(0x01, sheets[sheet].clear - short_by);
			pulse(PIN_RS | 'a', 5000);
			assert_int_equal(module.controllers[0].ddram[0], short_by ? ' ' : 'a');
		}
	}
}

TEST(a_slower_oscillator_takes_longer_and_so_does_the_reset)
{
	power_up("", 135, true);
	pulse(0x80, 2 * 38000 - 1);
	pulse(0x81, 5000);
	assert_int_equal(module.violations[VIOLATION_BUSY], 1);
	module_power_on(&module, now);
	now += 9 * MILLISECOND;
	assert_int_equal(read_pulse(0), 0x80);
	now += MILLISECOND;
	assert_int_equal(read_pulse(0), 0);
}

TEST(four_bits_carry_writes_the_busy_flag_and_reads)
{
	power_up("", 270, false);
	pulse(0x20, 100000);
	pulse(PIN_RS | 0x40, 2000);
	pulse(PIN_RS | 0xb0, 2000);
	assert_int_equal(read_pulse(0) & 0xf0, 0x80);
	assert_int_equal(read_pulse(0) & 0xf0, 0x10);
	now += 100000;
	pulse(0x80, 2000);
	pulse(0x00, 100000);
	assert_int_equal(read_pulse(PIN_RS) & 0xf0, 0x40);
	assert_int_equal(read_pulse(PIN_RS) & 0xf0, 0xb0);
	assert_int_equal(module_violations(&module), 0);
}

TEST(the_bus_keeps_every_time_on_every_panel_at_either_end_of_the_oscillators_range)
{
	for (const char *const *panel = every_panel; *panel; panel++) {
		for (int i = 0; i < 2 * COUNT(every_bus); i++) {
			start_simulation("[panel]\n%s\n[emulator]\n%s\noscillator = %d", *panel,
					 every_bus[i / 2], i % 2 ? 350 : 190);
			run("screen_add s\nwidget_add s w string\nwidget_set s w 1 1 żółw");
			assert_has(simulation_picture(simulation), "żółw");
			assert_int_equal(module_violations(simulation->module), 0);
		}
	}
}

TEST(a_panel_slower_than_its_datasheet_needs_the_slowdown)
{
	simulation = simulation_create("[emulator]\noscillator = 100");
	assert_true(module_violations(simulation->module) > 0);
	simulation_destroy(simulation);
	simulation = simulation_create("[emulator]\noscillator = 100\n[panel]\nslowdown = 2");
	assert_has(simulation_picture(simulation), "lcdmux");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(each_check_passes_at_the_datasheets_figure_and_fires_a_nanosecond_below),
		CASE(a_write_during_clear_is_ignored),
		CASE(a_slower_oscillator_takes_longer_and_so_does_the_reset),
		CASE(four_bits_carry_writes_the_busy_flag_and_reads),
		CASE(the_bus_keeps_every_time_on_every_panel_at_either_end_of_the_oscillators_range),
		CASE(a_panel_slower_than_its_datasheet_needs_the_slowdown),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
