#include "clients/screens/number.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <utf8proc.h>

#include "common/words.h"
#include "daemon/text/character.h"

#define BLANKS " \t"
#define DIGITS "0123456789"
#define MINUS_SIGN "\u2212"
enum { GROUP = 3 }; /* the digits between two marks of thousands */

static bool is_digit(char byte)
{
	return byte >= '0' && byte <= '9';
}

/* As in ".5" or ",5": the number of digits that follow the mark, or 0. */
static size_t digits_after(const char *text, char mark)
{
	return *text == mark ? strspn(text + 1, DIGITS) : 0;
}

/* The bytes of the letter at the start of text, or 0. */
static int letter_length(const char *text)
{
	utf8proc_int32_t character;
	int length = (int)utf8proc_iterate((const utf8proc_uint8_t *)text,
					   (utf8proc_ssize_t)strnlen(text, 4), &character);

	return length > 0 && character_is_letter((char32_t)character) ? length : 0;
}

/* As in "sda1", "eth0.100" or "probe-2". */
static const char *skip_word(const char *text)
{
	for (;;) {
		if (letter_length(text))
			text += letter_length(text);
		else if (is_digit(*text) || (*text && strchr("._-", *text) && is_digit(text[1])))
			text++;
		else
			return text;
	}
}

/* As in "fe80::1" or "dc:a6:32:01:02:ab". */
static bool is_hex_address(const char *text)
{
	size_t length = strspn(text, DIGITS "abcdefABCDEF:/");

	return strchr(BLANKS, text[length]) &&
	       memchr(text, ':', length) != memrchr(text, ':', length);
}

/* As in "12:30", "192.168.1.5", "2026-12-24" or "0x50". */
static bool only_looks_like_number(const char *digits)
{
	size_t whole = strspn(digits, DIGITS);
	const char *rest = digits + whole;
	size_t decimals = digits_after(rest, '.');

	if (digits_after(rest, ':') || (decimals && digits_after(rest + 1 + decimals, '.')))
		return true;
	if (whole == 4 && digits_after(rest, '-') == 2 && digits_after(rest + 3, '-') == 2)
		return true;
	return strncasecmp(digits, "0x", 2) == 0 && isxdigit((unsigned char)digits[2]);
}

/* Copies a number as strtod() wants it. Returns its length in the text, or 0 if it is ambiguous. */
static size_t copy_plain(const char *digits, char *plain, size_t size)
{
	size_t whole = strspn(digits, DIGITS);
	const char *rest = digits + whole, *end = rest;
	size_t decimals = digits_after(rest, ',');
	bool may_have_groups = whole >= 1 && whole <= GROUP && *digits != '0';

	snprintf(plain, size, "%.*s", (int)whole, digits);
	if (may_have_groups && digits_after(rest, '.') == GROUP && digits_after(rest + 4, ','))
		return 0;
	for (; may_have_groups && digits_after(end, ',') == GROUP; end += 1 + GROUP)
		words_append(plain, size, "%.*s", GROUP, end + 1);
	if (end > rest && !digits_after(end, '.'))
		return 0;

	/* A comma that divides a list, as in "1,2,3", is no decimal mark. */
	if (end == rest && decimals && !digits_after(rest + 1 + decimals, ',') &&
	    !digits_after(rest + 1 + decimals, '.')) {
		words_append(plain, size, ".%.*s", (int)decimals, rest + 1);
		return whole + 1 + decimals;
	}

	char *parsed;
	size_t length = strlen(plain);
	words_append(plain, size, "%.*s", (int)strspn(end, DIGITS ".eE+-"), end);
	strtod(plain, &parsed);
	return (size_t)(end - digits) + (size_t)(parsed - plain) - length;
}

static const char *skip_sign(const char *text)
{
	if (strncmp(text, MINUS_SIGN, strlen(MINUS_SIGN)) == 0)
		return text + strlen(MINUS_SIGN);
	return *text == '-' || *text == '+' ? text + 1 : text;
}

static struct number read_number(const char *start)
{
	const char *digits = skip_sign(start);
	char plain[400]; /* more digits than a double has before its point */
	size_t length = copy_plain(digits, plain, sizeof plain);
	double value = strtod(plain, NULL);

	if (!length)
		return (struct number){ .kind = NUMBER_AMBIGUOUS, .value = NAN };
	if (!isfinite(value))
		return (struct number){ .value = NAN };
	if (digits > start && *start != '+')
		value = -value;
	return (struct number){ NUMBER_FOUND, value, start, digits + length };
}

struct number number_find(const char *text)
{
	for (const char *at = text; *at;) {
		const char *digits = skip_sign(at);
		bool begins_word = at == text || strchr(BLANKS, at[-1]);
		bool follows_dot = at > text && at[-1] == '.';
		bool is_at_number =
			is_digit(*digits) || (digits_after(digits, '.') && !follows_dot);

		if ((begins_word && is_hex_address(at)) ||
		    (is_at_number && only_looks_like_number(digits)))
			at += strcspn(at, BLANKS);
		else if (is_at_number)
			return read_number(at);
		else if (letter_length(at))
			at = skip_word(at);
		else
			at++;
	}
	return (struct number){ .value = NAN };
}

const char *number_unit(const char *text, struct number *number)
{
	*number = number_find(text);
	if (number->start != text + strspn(text, BLANKS))
		return NULL;

	const char *unit = number->end + strspn(number->end, BLANKS);
	const char *end = unit + strcspn(unit, BLANKS "#;");
	bool is_second_number =
		is_digit(*unit) || (ispunct((unsigned char)*unit) && is_digit(unit[1]));
	return is_second_number || end[strspn(end, BLANKS)] ? NULL : unit;
}

bool number_time_of_day(const char *text, int *seconds, const char **rest)
{
	text += strspn(text, BLANKS);

	size_t length = strspn(text, DIGITS);
	if (length < 1 || length > 2 || digits_after(text + length, ':') != 2)
		return false;

	int hours = words_leading_int(text);
	*seconds = 60 * words_leading_int(text + length + 1);
	text += length + strlen(":00");
	if (digits_after(text, ':') == 2) {
		*seconds += words_leading_int(text + 1);
		text += strlen(":00");
	}
	text += strspn(text, BLANKS);
	if (strncasecmp(text, "am", 2) == 0 || strncasecmp(text, "pm", 2) == 0) {
		hours = hours % 12 + (tolower((unsigned char)*text) == 'p' ? 12 : 0);
		text += 2;
	}
	*seconds += 3600 * hours;
	*rest = text;
	return true;
}

void number_write(char *text, size_t size, double number, int decimals)
{
	enum { MOST_DECIMALS = 6 };

	snprintf(text, size, "%.*f", decimals == DECIMALS_AS_READ ? MOST_DECIMALS : decimals,
		 number);
	if (decimals == DECIMALS_AS_READ && strchr(text, '.')) {
		char *last = strchr(text, '\0') - 1;

		while (*last == '0')
			last--;
		last[*last == '.' ? 0 : 1] = '\0';
	}
	if (*text == '-' && !strpbrk(text, "123456789"))
		memmove(text, text + 1, strlen(text));
}
