/* The mistakes, warnings and limits of a screens file. */
#include "tests/unit/screens_file.h"

TEST(a_mistake_names_its_line_and_the_likely_word)
{
	static const char *const cases[][2] = {
		{ "[screen a]\nrow = {temprature}",
		  "file:2: row: {temprature}: there is no value" },
		{ "[screen a]\nrow = {temprature}", "did you mean \"temperature\"?" },
		{ "[screen a]\nrow = {grpah cpu}", "did you mean \"graph\"?" },
		{ "[screen a]\nrows = x",
		  "file:2: the key \"rows\" is unknown; did you mean \"row\"" },
		{ "\n[sceen a]\nrow = x",
		  "file:2: the section \"sceen\" is unknown; did you mean" },
		{ "[screen a]\nrow = x\npriority = alret",
		  "file:3: priority: \"alret\" is unknown" },
		{ "[screen a]\nrow = x\nevery = 1s", "file:3: every belongs in a [value] section" },
		{ "[screen a]\nrow = {cpu", "has no closing }" },
		{ "[screen a]\nrow = {cpu:.1f}", "as in 5, <8, 03, .1 or +6.1" },
		{ "[screen a]\nrow = {cpu:257}", "a width of up to 256" },
		{ "[screen a]\nrow = {cpu:bytes:.1}", "only a width may follow" },
		{ "[screen a]\nrow = {date}", "did you mean {time:%d %b %Y}?" },
		{ "[screen a]\nrow = {if cpu}x", "needs its {end}" },
		{ "[screen a]\nrow = x{end}", "{end}: there is no {if} before it" },
		{ "[screen a]\nrow = {if cpu}{else}{else}{end}", "only one {else}" },
		{ "[screen a]\nrow = {scrol cpu}", "did you mean \"scroll\"?" },
		{ "[screen a]\nrow = {cpu.a.}", "a field is a number from 1 or a name" },
		{ "[screen a]\nrow = x\nspeed = 0", "cells a second from 0.1 to 40" },
		{ "[glyph g]\nrow = ..x..", "file:2: row: a glyph's row must be five of" },
		{ "[glyph g]\n[screen a]\nrow = x", "file:1: a glyph needs a row" },
		{ "[glyph g]\nrow = .....\n[value G]\nfile = f", "there is a glyph \"G\" already" },
		{ "[value a]\ncommand = curl x\n  | jq .t", "file:3: lines cannot be continued" },
		{ "[value a]\ncommand = curl \\\n-H 'Accept: x'",
		  "file:3: lines cannot be continued" },
		{ "[value a]\ncommand = jq '\n  [.a] | @tsv'",
		  "file:3: lines cannot be continued" },
		{ "  [screen a]\n  row = x\n  oops", "file:3: a line must be a [section]" },
		{ "[panel]\nsize = 16x2", "file has the daemon's settings" },
		{ "[server]\nDriver=hd44780\n[menu]\nMenuKey=Escape", "give it to \"lcdmuxd -c\"" },
		{ "[screens]\nrow = x", "did you mean \"screen\"?" },
		{ "[screen a]\nrow = {cpu.0}", "a field is a number from 1" },
		{ "[screen a]\nrow = {bar cpu 5}", "LOW and HIGH" },
		{ "[screen a]\nrow = {}", "the name of a value is missing" },
		{ "[screen a]\nrow = x\nwhen = cpu >", "file:3: when: it must be a value's name" },
		{ "[screen a]\nrow = x\nkey = Enter", "a key's name and a command" },
		{ "[screen a]\nrow = x\nkey = up a\nkey = Up b", "file:4: key: Up has a command" },
		{ "[screen a]\n[screen b]\nrow = x", "file:1: a screen needs a row" },
		{ "[screen a]\nrow = x\n[screen A]\nrow = y", "file:3: there is a screen \"A\"" },
		{ "[screen]\nrow = x", "it needs a name" },
		{ "[screen a] row = x", "file:1: only a comment may follow" },
		{ "[value a.b]\nfile = f", "only letters, digits" },
		{ "[value a]\nevery = 1s",
		  "file:1: a value needs one of file, command and follow" },
		{ "[value a]\nfile = f\ncommand = c",
		  "file:3: command: a value can have only one" },
		{ "[value a]\nfile = f\nfile = g", "file:3: file is set already, on line 2" },
		{ "[value a]\nfile = f\nevery = 0", "file:3: every: \"0\" is not a time" },
		{ "[value a]\nfile = f\nscale = 1,5", "\"1,5\" is not a number" },
		{ "[menu]\nitem = reboot", "file:2: item: it must be LABEL: COMMAND" },
		{ "# nothing", "file: there is nothing to show" },
	};

	for (int i = 0; i < COUNT(cases); i++) {
		assert_false(try_to_load(cases[i][0]));
		assert_has(load_error.text, cases[i][1]);
	}
}

TEST(a_screens_options_are_the_protocols)
{
	assert_true(try_to_load("[screen a]\nrow = x\nduration = 16\npriority = 64\n"
				"[screen b]\nrow = x\nduration = \"10s\"\npriority = Alert\n"
				"[menu]\nconfirm = Wake at 7:30 : at 7:30; echo a: b"));
	assert_int_equal(config->screens[0].duration, 16);
	assert_int_equal(config->screens[0].priority, PRIORITY_FOREGROUND);
	assert_int_equal(config->screens[1].duration, 80);
	assert_int_equal(config->screens[1].priority, PRIORITY_ALERT);
	assert_string_equal(config->actions[0].label, "Wake at 7:30");
	assert_string_equal(config->actions[0].command, "at 7:30; echo a: b");
}

static const char *warning_for(const char *lines)
{
	load_screen("", lines, NULL);
	assert_true(config->warning_count <= 1);
	return config->warning_count ? config->warnings[0].text : "";
}

TEST(what_looks_like_a_mistake_is_loaded_with_a_warning)
{
	assert_has(warning_for("row = x\nduration = 10"), "means 1.25s; for seconds, write 10s");
	assert_int_equal(config->warnings[0].line, 3);
	assert_has(warning_for("row = x\nwhen = v > 50 and v < 60"), "each condition");
	assert_has(warning_for("row = {if v = a or cpu}x{end}"), "each condition");
	assert_has(warning_for("row = x\nwhen = v > 90 # nearly full"), "a comment needs");
	assert_has(warning_for("row = x\nwhen = cpu > v"), "put it in { }");
	assert_has(warning_for("row = x\nwhen = v > {limit}"), "no value of that name");
	assert_has(warning_for("row = x\nwhen = v > 1,000"), "without its comma");
	assert_has(warning_for("row = x\nwhen = rx > 1M"), "write the number of bytes");
	assert_string_equal(warning_for("row = x\nduration = 10s\nwhen = v = up and running\n"
					"when = v > 2026-01-01\nwhen = v = 'cpu'\nwhen = v = #1\n"
					"when = v > 90%\nwhen = v != {}\n  row = indented"),
			    "");
}

/* The pattern is repeated so many times, with the count in the place of each @. */
static bool loads(const char *before, const char *pattern, int count)
{
	char *text;
	size_t size;
	FILE *stream = open_memstream(&text, &size);

	fputs(before, stream);
	for (int i = 0; i < count; i++) {
		for (const char *byte = pattern; *byte; byte++) {
			if (*byte == '@')
				fprintf(stream, "%d", i);
			else
				fputc(*byte, stream);
		}
	}
	fclose(stream);

	bool is_loaded = try_to_load(text);
	free(text);
	return is_loaded;
}

TEST(a_file_is_loaded_at_each_limit_and_refused_one_past_it)
{
	static const char screen[] = "[screen s]\nrow = x\n";
	static char tall_screen[2000] = "[screen @]\n";
	static const struct {
		const char *before, *pattern;
		int most;
		const char *refusal;
	} limits[] = {
		{ screen, "[value v@]\nfile = f\n", 1024, "at most 1024 values" },
		{ screen, "[value v@]\nfollow = f\n", 64, "at most 64 commands" },
		{ "", tall_screen, 250, "at most 250 screens" },
		{ "[screen s]\n", "row = x\n", 64, "at most 64 rows" },
		{ screen, "when = cpu\n", 64, "at most 64 conditions" },
		{ "[screen s]\nrow = ", "x", 1000, "at most 1000 bytes" },
		{ "[screen s]\nrow = ", "{cpu}", 64, "at most 64 fields" },
		{ screen, "[glyph g@]\nrow = #####\n", 256, "at most 256 glyphs" },
		{ "[screen s]\nrow = x\n[glyph g]\n", "row = #####\n", 8, "at most 8 rows" },
		{ screen, "key = K@ true\n[menu]\nitem = a: b\n[screen @]\nrow = x\n", 150,
		  "at most 300 keys" },
		{ screen, "\n", (4 << 20) - (int)sizeof screen + 1, "over 4 MiB" },
	};

	for (int i = 0; i < 64; i++)
		words_append(tall_screen, sizeof tall_screen, "row = x\nwhen = cpu\n");
	for (int i = 0; i < COUNT(limits); i++) {
		if (!loads(limits[i].before, limits[i].pattern, limits[i].most))
			fail_msg("%s", load_error.text);
		assert_false(loads(limits[i].before, limits[i].pattern, limits[i].most + 1));
		assert_has(load_error.text, limits[i].refusal);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		FILE_CASE(a_mistake_names_its_line_and_the_likely_word),
		FILE_CASE(a_screens_options_are_the_protocols),
		FILE_CASE(what_looks_like_a_mistake_is_loaded_with_a_warning),
		FILE_CASE(a_file_is_loaded_at_each_limit_and_refused_one_past_it),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
