/* The numbers and the fields in a value's text, and the conditions on them. */
#include <math.h>

#include "clients/screens/condition.h"
#include "tests/unit/screens_file.h"

TEST(the_number_is_found_among_units_and_labels)
{
	static const char *const cases[][2] = {
		{ "100%", "100" },
		{ "2048 kB", "2048" },
		{ "+85.0°C", "85" },
		{ "100.0 Percent", "100" },
		{ "0.52 0.48 0.40", "0.52" },
		{ "temp=48.3'C", "48.3" },
		{ "temp1: -3.5", "-3.5" },
		{ "21,5", "21.5" },
		{ "0,125", "0.125" },
		{ "1,234.5", "1234.5" },
		{ "0.52, 0.48", "0.52" },
		{ "1,2,3", "1" },
		{ "21.5,40", "21.5" },
		{ "1e3", "1000" },
		{ "5e", "5" },
		{ ".5", "0.5" },
		{ "7/10", "7" },
		{ "10-20", "10" },
		{ "−3", "-3" },
		{ "€5", "5" },
		{ "sda1 95%", "95" },
		{ "probe-2: 25", "25" },
		{ "12:30:45 t=7", "7" },
		{ "wait...50%", "50" },
		{ "\033[1;31m91\033[0m", "91" },
		{ "3.", "3" },
	};
	static const char *const without[] = {
		"N/A",	 "null", "",	  "eth0",      "12:30",	  "192.168.1.5",       "2026-12-24",
		"0x50",	 "nan",	 "inf",	  "v1.2",      "fe80::1", "dc:a6:32:ab:cd:ef", "-",
		"1e999", "é2",	 "1,234", "1,234,567", "1.234,5",
	};
	struct scope scope = { &values, NO_VALUE, 0 };
	char found[32];

	load_screen("", "row = x", NULL);
	for (int i = 0; i < COUNT(cases); i++) {
		values_set(&values, 0, cases[i][0], 0);
		snprintf(found, sizeof found, "%g", values_number(scope, (struct reference){ 0 }));
		assert_string_equal(found, cases[i][1]);
	}
	for (int i = 0; i < COUNT(without); i++) {
		values_set(&values, 0, without[i], 0);
		if (!isnan(values_number(scope, (struct reference){ 0 })))
			fail_msg("%s has a number", without[i]);
	}
	assert_has(log_lines, "value v: \"1,234\" has no number that is certain");
}

TEST(decimals_scale_and_bars_take_the_same_number)
{
	assert_row("{v:.0} {bar v}", "temp=48.3'C", "48 ████▍");
	assert_string_equal(row_with("{v}", "2048 kB", "scale = 0.5"), "1024");
	assert_string_equal(row_with("{v}", "1,234", "scale = 0.5"), "--");
	assert_row("{v} {v:.1}", "21,5 C", "21,5 C 21.5");
	assert_row("{v}", "1,234", "1,234");
	assert_string_equal(log_lines, "");
}

static bool holds_with(const char *value_lines, const char *condition, const char *text)
{
	char lines[128];

	snprintf(lines, sizeof lines, "row = x\nwhen = %s", condition);
	load_screen(value_lines, lines, text);
	return condition_holds((struct scope){ &values, NO_VALUE, 0 },
			       config->screens[0].conditions);
}

static bool holds(const char *condition, const char *text)
{
	return holds_with("", condition, text);
}

static bool holds_in_tenths(const char *condition, const char *text)
{
	return holds_with("scale = 0.1", condition, text);
}

TEST(a_condition_compares_numbers_as_numbers_and_never_holds_for_the_unknown)
{
	assert_true(holds_in_tenths("v", "\nsecond line") && holds_in_tenths("v", "0") &&
		    holds_in_tenths("v.2", "a b"));
	assert_false(holds_in_tenths("v", " \n") || holds_in_tenths("v", NULL) ||
		     holds_in_tenths("v.2", "a\t"));
	assert_true(holds_in_tenths("v > 9", "100") && holds_in_tenths("v>=10", "100") &&
		    holds_in_tenths("v = 0.3", "3"));
	assert_false(holds_in_tenths("v > 10", "100") || holds_in_tenths("v < 10", "100") ||
		     holds_in_tenths("v != 10", "100"));
	assert_true(holds_in_tenths("v <= 10.0", "100") && holds_in_tenths("v < b", "a") &&
		    holds_in_tenths("v.2 = b", "a b"));
	assert_true(holds_in_tenths("v = on line", " on line ") &&
		    holds_in_tenths("v != \"ONLINE\"", "online"));
	assert_false(holds_in_tenths("v != x", NULL) ||
		     holds_in_tenths("v != \"ONLINE\"", "ONLINE"));
}

TEST(an_alert_is_raised_by_a_number_with_a_unit_and_not_by_a_word)
{
	assert_true(holds("v > 90", "100%") && holds("v > 90%", "100") &&
		    holds("v < 21,5 °C", "21"));
	assert_false(holds("v > 90", "9%") || holds("v > 90 %", "95.5.1") || holds("v < 90", ""));
	assert_false(holds("v > 90", "N/A"));
	values_set(&values, 0, "null", 0);
	assert_false(condition_holds((struct scope){ &values, NO_VALUE, 0 },
				     config->screens[0].conditions));
	assert_string_equal(log_lines, "value v: \"N/A\" has no number, so a condition that needs "
				       "one is false\n");
}

TEST(equality_is_as_it_was_but_ignores_colours)
{
	assert_true(holds("v = 1", "1.0") && holds("v != 100", "100%") &&
		    holds("v = 100%", "100%"));
	assert_true(holds("v = OK", "\033[32mOK\033[0m") && holds("v != 07:00", "7:00"));
	assert_true(holds("v = up and running", "up and running") && holds("v = {w}", "{w}"));
	assert_true(holds_in_tenths("v = 20 kB", "20 kB"));
}

TEST(times_of_day_compare_as_times_and_dates_as_text)
{
	assert_true(holds("v < 09:44", "7:00") && holds("v > 9:44", "09:44:01"));
	assert_true(holds("v > 12:30", "1:00 PM") && holds("v < 1:00", "12:59 am"));
	assert_false(holds("v > 22:00", "N/A"));
	assert_has(log_lines, "\"N/A\" is no time of day");
	assert_true(holds("v > 2026-01-05", "2026-12-24") && holds("v < 2026-12", "2026-11-30"));
	assert_true(holds("v > 2026-12-24 09:00", "2026-12-24 10:00"));
}

TEST(two_values_compare_by_the_same_rules)
{
	assert_true(holds("v.1 > {v.2}", "t=100C 90%") && holds("v.1 < {v.2}", "7:00 09:44"));
	assert_true(holds("v.1 = {v.2}", "1.0 1") && holds("v.1 > {v.2}", "2026-02-01 2026-01-31"));
	assert_false(holds("v.1 > {v.2}", "N/A 5") || holds("v.1 < {v.2}", "5 N/A"));
	assert_false(holds("v.1 != {v.2}", "5") || holds("v.1 < {v.2}", "7:00 N/A"));
}

TEST(a_named_field_is_the_rest_of_a_line_or_of_a_word)
{
	assert_row("{v.memfree}", "MemFreeish: 1\nMemFree:   20 kB \r\nMemFree: 3\n", "20 kB");
	assert_row("{v.battery.charge}", "battery.charge.low: 10\nbattery.charge: 100", "100");
	assert_row("{v.bcharge}", "BCHARGE  : 100.0 Percent", "100.0 Percent");
	assert_row("{v.model_name}", "model\t: 1\nmodel name\t: ARM", "ARM");
	assert_row("{v.t}", "72 01 : crc=57 YES\n72 dt=1 01 t=23125\n", "23125");
	assert_row("{v.a}", "x a=1\n  a=2 3", "2 3");
	assert_row("{v.a}", "\033[1ma\033[0m: b", "b");
	assert_row("<{v.a}|{v.b}>", "a:\nc b: 1", "<|-->");
	assert_row("{v.t}", "[12] t=5", "5");
}

TEST(a_member_of_json_is_found_by_its_path)
{
	static const char json[] =
		"{\"Main\": {\"t\": 1.50, \"T\": -3, \"id\": 9007199254740993},\n"
		" \"sky\": [{\"text\": \"a\\u00e9\\nb\"}, 7], \"a.b\": {\"c d\": true},\n"
		" \"none\": null, \"off\": false, \"no\": [], \"note\": \"x y=1\", \"0\": {\"1\": "
		"2}}\n";

	assert_row("{v.main.t} {v.main.T}", json, "1.50 -3");
	assert_row("{v.Main.id}", json, "9007199254740993");
	assert_row("{v.sky.1.text} {v.sky.2}", json, "aé b 7");
	assert_row("{v.a.b.c_d} {v.0.1}", json, "true 2");
	assert_row("{v.sky.0}{v.sky.3}{v.none}{v.y}{v.off.x}", json, "----------");
	assert_row("{v.2} {v.2.a}", "[1, {\"a\":5}]", "{\"a\":5}] 5");
	assert_row("{v.a}", "{\"a\": 1}\n{\"a\": 2}", "1");
	assert_row("{v.a}", "{\"a\": 1, \"b\"", "--");
	assert_true(holds("v.sky", json) && holds("v.off = false", json));
	assert_false(holds("v.off", json) || holds("v.no", json) || holds("v.none", json));
	assert_false(holds("v.sky > 0", json) || holds("v.mian.t > 0", json));
	assert_has(log_lines, "\"mian.t\" is none of its fields");
	assert_true(holds("v.main.t\u00a0>\u00a01", json) && holds("v = a\u00a0b", "a\u00a0b"));
}

TEST(a_line_is_cut_at_its_limit_but_json_is_not)
{
	static char text[3000];
	struct scope scope = { &values, NO_VALUE, 0 };
	struct field field;

	load_screen("", "each = v\nrow = {v.last}", NULL);
	for (int length = 1000; length <= 1001; length++) {
		memset(text, 'x', (size_t)length);
		values_set(&values, 0, text, 0);
		values_look_up(scope, (struct reference){ 0 }, &field);
		assert_int_equal(strlen(field.text), 1000);
	}
	snprintf(text, sizeof text, "{}\n{\"first\": \"%2000s\", \"last\": 7}", "");
	values_set(&values, 0, text, 0);
	assert_true(values_number((struct scope){ &values, 0, 1 },
				  (struct reference){ .name = "last" }) == 7);
}

TEST(the_log_says_when_a_list_has_more_lines_than_are_kept)
{
	static char text[3000];

	load_screen("", "each = v\nrow = x", NULL);
	for (int count = 1; count <= 1002; count++) {
		words_append(text, sizeof text, "x\n");
		if (count < 1000)
			continue;
		values_set(&values, 0, text, 0);
		assert_int_equal(values.list[0].line_count, 1000);
		assert_string_equal(log_lines, count == 1000
						       ? ""
						       : "value v: it has more than 1000 lines, "
							 "and the rest are left out\n");
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		FILE_CASE(the_number_is_found_among_units_and_labels),
		FILE_CASE(decimals_scale_and_bars_take_the_same_number),
		FILE_CASE(a_condition_compares_numbers_as_numbers_and_never_holds_for_the_unknown),
		FILE_CASE(an_alert_is_raised_by_a_number_with_a_unit_and_not_by_a_word),
		FILE_CASE(equality_is_as_it_was_but_ignores_colours),
		FILE_CASE(times_of_day_compare_as_times_and_dates_as_text),
		FILE_CASE(two_values_compare_by_the_same_rules),
		FILE_CASE(a_named_field_is_the_rest_of_a_line_or_of_a_word),
		FILE_CASE(a_member_of_json_is_found_by_its_path),
		FILE_CASE(a_line_is_cut_at_its_limit_but_json_is_not),
		FILE_CASE(the_log_says_when_a_list_has_more_lines_than_are_kept),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
