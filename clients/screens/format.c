#include "clients/screens/format.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "clients/lib/cells.h"
#include "common/words.h"

enum { WIDTH_MAX = 256, DECIMALS_MAX = 9 };

/* With a longer one, as in "99 Luftballons", the whole counts as text. */
enum { UNIT_CELLS_MAX = 4 };

/* So that the number of days fits any integer. */
#define DURATION_MAX 1e14

/* As in Python: "<", "^" or ">", then "+", "0", the width, and "." with the decimals. */
static bool parse_layout(const char *text, struct format *format)
{
	int64_t decimals = DECIMALS_AS_READ;

	if (*text && strchr("<^>", *text))
		format->alignment = *text++;
	format->has_plus = *text == '+';
	text += format->has_plus ? 1 : 0;
	format->has_zeros = *text == '0';
	if (*text >= '0' && *text <= '9')
		format->width = words_leading_int(text);
	text += strspn(text, "0123456789");
	if (*text && (*text != '.' || !words_number(text + 1, 10, 0, DECIMALS_MAX, &decimals)))
		return false;
	format->decimals = (int)decimals;
	return format->width <= WIDTH_MAX;
}

static bool begins_with_word(const char *text, const char *word)
{
	return strcspn(text, ":") == strlen(word) && strncasecmp(text, word, strlen(word)) == 0;
}

bool format_parse(struct config *config, const char *text, struct format *format,
		  struct error *error)
{
	*format = (struct format){ .decimals = DECIMALS_AS_READ };
	if (!text)
		return true;
	if (begins_with_word(text, "duration"))
		format->kind = FORMAT_DURATION;
	else if (begins_with_word(text, "bytes"))
		format->kind = FORMAT_BYTES;
	else if (strchr(text, '%'))
		format->kind = FORMAT_TIME;

	if (format->kind == FORMAT_TIME) {
		format->pattern = config_keep_text(config, text);
		return true;
	}
	if (format->kind == FORMAT_PLAIN) {
		if (*text && parse_layout(text, format))
			return true;
		return fail(error,
			    "the colon must be followed by a width of up to %d and decimals, as in "
			    "5, <8, 03, .1 or +6.1, or by duration, bytes or a time's format such "
			    "as %%H:%%M",
			    WIDTH_MAX);
	}

	const char *width = strchr(text, ':');
	if (width && (!parse_layout(width + 1, format) || format->decimals != DECIMALS_AS_READ))
		return fail(error, "only a width may follow that, as in {v:bytes:>5}");
	return true;
}

/* The user's pattern is no literal, and that is its purpose. */
#pragma GCC diagnostic ignored "-Wformat-nonliteral"

void format_time(char *text, size_t size, const char *pattern, time_t time)
{
	struct tm local;

	if (!localtime_r(&time, &local) || !strftime(text, size, pattern, &local))
		*text = '\0';
}

/* As in "+01", "+0100" or "-03:30". "Z" and "UTC" leave the seconds at their 0. */
static bool parse_zone(const char *text, int *seconds_east)
{
	int digits = 0, count = 0;

	if (words_find((const char *const[]){ "Z", "UTC", "GMT", NULL }, text) >= 0)
		return true;
	if (*text != '+' && *text != '-')
		return false;
	for (const char *at = text + 1; *at; at++) {
		if (*at == ':' && count == 2)
			continue;
		if (*at < '0' || *at > '9' || ++count > 4)
			return false;
		digits = 10 * digits + (*at - '0');
	}
	if (count == 2)
		digits *= 100;
	*seconds_east = (digits / 100 * 3600 + digits % 100 * 60) * (*text == '-' ? -1 : 1);
	return count == 2 || count == 4;
}

/* A time with no zone is a local one. */
static bool parse_iso_8601(const char *text, time_t *time)
{
	static const char *const patterns[] = {
		"%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M",
		"%Y-%m-%d %H:%M",    "%Y%m%dT%H%M%S",	  "%Y-%m-%d",
	};
	const char *rest = NULL;
	struct tm parts;
	int seconds_east = 0;

	for (int i = 0; i < COUNT(patterns) && !rest; i++) {
		parts = (struct tm){ .tm_isdst = -1 };
		rest = strptime(text, patterns[i], &parts);
	}
	if (!rest || strspn(text, "0123456789") < strlen("2026"))
		return false;
	if (*rest == '.' || *rest == ',')
		rest += 1 + strspn(rest + 1, "0123456789");
	rest += strspn(rest, " ");
	if (*rest && !parse_zone(rest, &seconds_east))
		return false;
	*time = *rest ? timegm(&parts) : mktime(&parts);
	if (*time == -1)
		return false;
	*time -= seconds_east;
	return true;
}

static void write_time(struct field *field, const char *pattern)
{
	/* The year 9999, or as far as this machine can count. */
	const double latest = sizeof(time_t) > 4 ? 253402300799.0 : INT32_MAX;
	time_t time;

	if (field->is_all_number && fabs(field->number) <= latest)
		time = (time_t)field->number;
	else if (!parse_iso_8601(field->text + strspn(field->text, " \t"), &time))
		return;
	format_time(field->text, sizeof field->text, pattern, time);
}

/* A built-in value has a form of its own, unless the row asks for another. */
static struct format format_for(const struct value_config *value, struct format format)
{
	if (!value->built_in || format.kind != FORMAT_PLAIN || format.decimals != DECIMALS_AS_READ)
		return format;
	if (value->built_in->style == SHOWN_AS_AMOUNT)
		format.kind = FORMAT_BYTES;
	else if (value->built_in->style != SHOWN_AS_READ)
		format.decimals = (int)value->built_in->style - SHOWN_WHOLE;
	return format;
}

static bool shows_number_alone(const struct value_config *value, const struct format *format)
{
	/* The text of these is no amount: uptime's "3d 04:12" is not three seconds. */
	if (value->built_in && value->built_in->style == SHOWN_AS_READ)
		return false;
	return format->kind != FORMAT_PLAIN || format->decimals != DECIMALS_AS_READ ||
	       format->has_plus || format->has_zeros || config_is_scaled(value);
}

static void write_number(struct field *field, const struct format *format)
{
	const char *sign = field->number <= -1 ? "-" : "";
	double amount = fabs(field->number);

	if (format->kind == FORMAT_BYTES)
		snprintf(field->text, sizeof field->text, "%s%s", sign,
			 readings_amount(amount).text);
	else if (format->kind == FORMAT_DURATION && amount < DURATION_MAX)
		snprintf(field->text, sizeof field->text, "%s%s", sign,
			 readings_duration((int64_t)amount).text);
	else
		number_write(field->text, sizeof field->text, field->number, format->decimals);
}

/* The sign stays in front of any zeros. */
static void add_sign_and_zeros(char *text, size_t size, const struct field *field,
			       const struct format *format)
{
	const char *number = field->text, *sign = "";

	/* A small fall is still a fall when it is rounded to nothing. */
	if (format->has_plus)
		sign = field->number < 0 ? "-" : "+";
	if (*number == '-') {
		sign = "-";
		number++;
	}
	snprintf(text, size, "%s", sign);
	for (int width = (int)(strlen(sign) + strlen(number));
	     format->has_zeros && width < format->width; width++)
		words_append(text, size, "0");
	words_append(text, size, "%s", number);
}

static void pad(char *text, size_t size, int width, int alignment)
{
	int spare = MIN(width - cells_width(text), (int)(size - 1 - strlen(text)));
	int before = alignment == '<' ? 0 : spare / (alignment == '^' ? 2 : 1);

	if (spare <= 0)
		return;
	memmove(text + before, text, strlen(text) + 1);
	memset(text, ' ', (size_t)before);
	words_append(text, size, "%*s", spare - before, "");
}

/* Text is cut to the width, but a number at its start stays whole. */
static void fit(char *text, size_t size, const struct format *format, bool is_number)
{
	struct number number;
	const char *unit = number_unit(text, &number);
	size_t kept = cells_bytes_for(text, format->width);

	if (unit && cells_width(unit) <= UNIT_CELLS_MAX)
		is_number = true;
	if (number.start == text + strspn(text, " "))
		kept = MAX(kept, (size_t)(number.end - text));
	if (!is_number)
		text[kept] = '\0';

	int usual_alignment = is_number ? '>' : '<';
	pad(text, size, format->width, format->alignment ? format->alignment : usual_alignment);
}

void format_value(struct scope scope, struct reference reference, const struct format *asked,
		  char *text, size_t size)
{
	const struct value_config *value = &scope.values->config->values[reference.value];
	struct format format = format_for(value, *asked);
	bool wants_number = format.kind != FORMAT_TIME && shows_number_alone(value, &format);
	struct field field;

	values_look_up(scope, reference, &field);
	if (wants_number && field.is_ambiguous)
		values_doubt_number(scope.values, reference.value, field.text);
	if (field.is_known && format.kind == FORMAT_TIME)
		write_time(&field, format.pattern);

	bool is_number = wants_number && !isnan(field.number);
	if (is_number) {
		write_number(&field, &format);
		add_sign_and_zeros(text, size, &field, &format);
	} else {
		/* Without its scale, the text would be a wrong amount. */
		bool is_known = field.is_known && !(field.is_ambiguous && config_is_scaled(value));

		cells_copy_printable(text, size, is_known ? field.text : FORMAT_UNKNOWN);
	}
	if (format.width)
		fit(text, size, &format, is_number);
}
