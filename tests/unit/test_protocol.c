/* Framing, tokens and the form of replies. */
#include "common/printable.h"
#include "protocol/reply.h"
#include "protocol/tokens.h"
#include "tests/unit/expect.h"

/* The lines of a stream that arrives in pieces of that size, each followed by a |. */
static const char *frame(const char *bytes, size_t count, size_t piece)
{
	static char lines[256];
	struct framer framer = { 0 };
	char copy[256], *line;

	*lines = '\0';
	memcpy(copy, bytes, count);
	for (size_t at = 0; at < count; at += piece) {
		struct span input = { copy + at, MIN(piece, count - at) };

		for (enum frame got; (got = framer_next(&framer, &input, 10, &line)) != FRAME_NONE;)
			words_append(lines, sizeof lines, "%s|", got == FRAME_LINE ? line : "LONG");
	}
	framer_finish(&framer);
	return lines;
}

#define assert_frames(bytes, lines)                                                                \
	for (size_t piece = 1; piece < sizeof(bytes); piece++)                                     \
	assert_string_equal(frame(bytes, sizeof(bytes) - 1, piece), lines)

TEST(lf_cr_and_nul_end_a_line_however_it_is_split)
{
	assert_frames("one\ntwo\r\nthree\0four\r\0\n\nfive", "one|two|three|four|");
}

TEST(telnet_negotiation_goes_but_a_block_in_text_stays)
{
	assert_frames(
		"\xff\xfd\x03\xff\xfb\x0a\xff\xfa\x18\0x\xff\xf0hello\r\n\xff\xf1q \xff\xff\n",
		"hello|q \xff\xff|");
}

TEST(a_long_line_is_reported_once_and_skipped)
{
	assert_frames("0123456789\n0123456789abcdefghijklmnopqrstuvwxyz\nnext\n",
		      "0123456789|LONG|next|");
}

static const char *split(const char *text)
{
	static struct error result;
	struct tokens tokens;
	char line[256];

	snprintf(line, sizeof line, "%s", text);
	*result.text = '\0';
	if (tokens_split(line, &tokens, &result))
		for (int i = 0; i < tokens.count; i++)
			words_append(result.text, sizeof result.text, "<%s>", tokens.word[i]);
	return result.text;
}

TEST(words_are_quoted_and_escaped_as_in_lcdd)
{
	assert_string_equal(split("  a\tb   \"c d\" {e \"f\"} \"\" "), "<a><b><c d><e \"f\"><>");
	assert_string_equal(split("two\\ words \\\"\\n\\t\\\\ \"a\"b"),
			    "<two words><\"\n\t\\><a><b>");
	assert_has(split("run \"unclosed"), "closing \" is missing");
	assert_has(split("run \\"), "backslash");
}

TEST(any_text_survives_quoting)
{
	uint64_t seed = 1;

	for (int round = 0; round < 2000; round++) {
		char text[12] = "", line[64] = "", wanted[16];
		FILE *stream = fmemopen(line, sizeof line, "w");

		for (int i = random_below(&seed, 11); i--;)
			text[i] = "\"{}\\ \t\n\rn\xff"[random_below(&seed, 10)];
		tokens_write_quoted(stream, text);
		fclose(stream);
		snprintf(wanted, sizeof wanted, "<%s>", text);
		assert_null(strpbrk(line, "\r\n"));
		assert_string_equal(split(line), wanted);
	}
}

TEST(an_error_is_one_short_ascii_line_that_no_client_mistakes)
{
	char line[REPLY_MAX], reason[300];

	reply_format_error(line, "no key A\n\033[2Jé");
	assert_string_equal(line, "huh? no key:A??[2J??\n");
	memset(reason, 'x', sizeof reason);
	reason[sizeof reason - 1] = '\0';
	assert_in_range(reply_format_error(line, reason), 90, 99);
	assert_int_equal(line[strlen(line) - 1], '\n');
}

TEST(only_valid_utf8_without_control_characters_is_printed)
{
	char text[] = "a\033\n\x9b\xc2\x9b€ś\xe9 \xe0\x9b \xe0\x80\x9b";

	printable_clean(text);
	assert_string_equal(text, "a?????€ś? ?? ???");
}

TEST(numbers_saturate_and_durations_have_units)
{
	int milliseconds;

	assert_int_equal(words_leading_int("99999999999999999999999"), INT32_MAX);
	assert_int_equal(words_leading_int("-12.5"), -12);
	assert_true(words_duration("1.5m", &milliseconds));
	assert_int_equal(milliseconds, 90000);
	assert_false(words_duration("-1s", &milliseconds));
	assert_false(words_duration("1e99", &milliseconds));
	assert_false(words_duration("3 weeks", &milliseconds));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(lf_cr_and_nul_end_a_line_however_it_is_split),
		CASE(telnet_negotiation_goes_but_a_block_in_text_stays),
		CASE(a_long_line_is_reported_once_and_skipped),
		CASE(words_are_quoted_and_escaped_as_in_lcdd),
		CASE(any_text_survives_quoting),
		CASE(an_error_is_one_short_ascii_line_that_no_client_mistakes),
		CASE(only_valid_utf8_without_control_characters_is_printed),
		CASE(numbers_saturate_and_durations_have_units),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
