#include "daemon/base/setting.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/words.h"
#include "protocol/tokens.h"

int setting_parse_bool(const char *text)
{
	static const char *const no_then_yes[] = { "no", "yes", "off", "on", "false", "true",
						   "0",	 "1",	"n",   "y",  NULL };
	int index = words_find(no_then_yes, text);

	return index < 0 ? -1 : index % 2;
}

static bool parse_number(const struct setting *setting, int *value, const char *text,
			 struct error *error)
{
	bool is_hexadecimal = strncasecmp(text, "0x", 2) == 0;
	int64_t number;

	/* As in 3f, which is how i2cdetect prints an address. */
	if (setting->type == SETTING_HEX && strpbrk(text, "abcdefABCDEF"))
		is_hexadecimal = true;
	if (words_number(text, is_hexadecimal ? 16 : 10, setting->low, setting->high, &number)) {
		*value = (int)number;
		return true;
	}
	if (setting->type == SETTING_HEX)
		return fail(error, "it must be a number from 0x%02x to 0x%02x", setting->low,
			    setting->high);
	return fail(error, "it must be a whole number from %d to %d", setting->low, setting->high);
}

static bool parse_bytes(const struct setting *setting, int *value, const char *text,
			struct error *error)
{
	static const char *const units[] = { "", "B", "K", "KiB", "M", "MiB", "G", "GiB", NULL };
	char *end;
	long long count = strtoll(text, &end, 10);
	int unit = words_find(units, end + strspn(end, " ")), shift = unit / 2 * 10;

	if (end == text || unit < 0 || count < 0 || count > setting->high >> shift ||
	    count << shift < setting->low)
		return fail(error,
			    "it must be from %d to %d bytes, which you can also write in K or M",
			    setting->low, setting->high);
	*value = (int)(count << shift);
	return true;
}

static bool parse_duration(const struct setting *setting, int *value, const char *text,
			   struct error *error)
{
	int milliseconds = 0;

	if (setting->low < 0 && strcasecmp(text, "auto") == 0)
		milliseconds = -1;
	else if ((setting_parse_bool(text) != 0 && !words_duration(text, &milliseconds)) ||
		 milliseconds < setting->low || milliseconds > setting->high)
		return fail(error, "it must be a time from %gs to %gs, in ms, s, m or h%s%s",
			    MAX(setting->low, 0) / 1e3, setting->high / 1e3,
			    setting->low > 0 ? "" : ", or off",
			    setting->low < 0 ? ", or auto" : "");
	*value = milliseconds;
	return true;
}

static bool parse_percent(const struct setting *setting, int *value, const char *text,
			  struct error *error)
{
	if (setting->low < 0 && strcasecmp(text, "auto") == 0)
		*value = -1;
	else if (!words_percent(text, value))
		return fail(error, "it must be a percentage from 0 to 100%s",
			    setting->low < 0 ? ", or auto" : "");
	return true;
}

/* In the order of the rainbow, in which the menu offers them. */
const struct setting_colour setting_colours[SETTING_COLOURS] = {
	{ "white", 0xffffff }, { "red", 0xff0000 },  { "yellow", 0xffff00 },  { "green", 0x00ff00 },
	{ "cyan", 0x00ffff },  { "blue", 0x0000ff }, { "magenta", 0xff00ff },
};

int setting_find_colour(int value)
{
	int place = 0;

	while (place < SETTING_COLOURS && setting_colours[place].value != value)
		place++;
	return place;
}

static bool parse_colour(int *value, const char *text, struct error *error)
{
	const char *digits = *text == '#' ? text + 1 : text;
	char names[80] = "";

	for (int i = 0; i < SETTING_COLOURS; i++) {
		if (strcasecmp(text, setting_colours[i].name) == 0) {
			*value = setting_colours[i].value;
			return true;
		}
		words_append_item(names, sizeof names, setting_colours[i].name);
	}
	if (strlen(digits) != SETTING_COLOUR_DIGITS ||
	    strspn(digits, "0123456789abcdefABCDEF") != SETTING_COLOUR_DIGITS)
		return fail(error, "it must be %s, or six hexadecimal digits as in ff8000", names);
	*value = (int)strtol(digits, NULL, 16);
	return true;
}

static void write_colour(int value, FILE *stream)
{
	int place = setting_find_colour(value);

	if (place < SETTING_COLOURS)
		fprintf(stream, "%s\n", setting_colours[place].name);
	else
		fprintf(stream, "%06x\n", (unsigned)value);
}

static bool parse_choice(const struct setting *setting, int *value, const char *text,
			 struct error *error)
{
	int index = words_find(setting->choices, text);

	if (index < 0 && setting_parse_bool(text) >= 0)
		index = words_find(setting->choices, setting_parse_bool(text) ? "on" : "off");
	if (index >= 0) {
		*value = index;
		return true;
	}
	error_set(error, "the allowed values are");
	for (int i = 0; setting->choices[i]; i++)
		words_append(error->text, sizeof error->text, "%s %s", i ? "," : "",
			     setting->choices[i]);
	return false;
}

static bool parse_text(const struct setting *setting, char *value, const char *text,
		       struct error *error)
{
	bool list = setting->type == SETTING_LIST;
	size_t kept = list ? strlen(value) : 0;

	if (kept + strlen(text) + list >= setting->size)
		return fail(error, "it can have at most %zu bytes%s", setting->size - 1,
			    list ? " in all" : "");
	if (strchr(text, '\n'))
		return fail(error, "it must be text on one line");
	if (setting->check && !setting->check(text, error))
		return false;
	/* Zeroed to its end, so that equal settings are equal bytes. */
	memset(value + kept, 0, setting->size - kept);
	words_append(value, setting->size, "%s%s", text, list ? "\n" : "");
	return true;
}

bool setting_parse(const struct setting *setting, void *options, const char *text,
		   struct error *error)
{
	void *value = (char *)options + setting->offset;

	switch (setting->type) {
	case SETTING_BOOL:
		if (setting_parse_bool(text) < 0)
			return fail(error, "it must be yes or no");
		*(bool *)value = setting_parse_bool(text);
		return true;
	case SETTING_INT:
	case SETTING_HEX:
		return parse_number(setting, value, text, error);
	case SETTING_BYTES:
		return parse_bytes(setting, value, text, error);
	case SETTING_DURATION:
		return parse_duration(setting, value, text, error);
	case SETTING_PERCENT:
		return parse_percent(setting, value, text, error);
	case SETTING_COLOUR:
		return parse_colour(value, text, error);
	case SETTING_CHOICE:
		return parse_choice(setting, value, text, error);
	case SETTING_TEXT:
	case SETTING_LIST:
		break;
	}
	return parse_text(setting, value, text, error);
}

static void write_text(const char *key, const char *text, FILE *stream)
{
	bool plain = *text && *text != ' ' && text[strlen(text) - 1] != ' ';

	for (const char *byte = text; *byte; byte++)
		if (iscntrl((unsigned char)*byte) || strchr("\"#;\\\xa0", *byte))
			plain = false;
	fprintf(stream, "%s = ", key);
	if (plain)
		fputs(text, stream);
	else
		tokens_write_quoted(stream, text);
	fputc('\n', stream);
}

static void write_number(const struct setting *setting, int value, FILE *stream)
{
	fprintf(stream, "%s = ", setting->key);
	if (setting->type == SETTING_CHOICE)
		fprintf(stream, "%s\n", setting->choices[value]);
	else if (setting->type == SETTING_HEX)
		fprintf(stream, "0x%02x\n", (unsigned)value);
	else if (setting->type == SETTING_COLOUR)
		write_colour(value, stream);
	else if ((setting->type == SETTING_PERCENT || setting->type == SETTING_DURATION) &&
		 value < 0)
		fputs("auto\n", stream);
	else if (setting->type == SETTING_PERCENT)
		fprintf(stream, "%g%%\n", value / 10.0);
	else if (setting->type == SETTING_BYTES && value % (1 << 20) == 0)
		fprintf(stream, "%dM\n", value >> 20);
	else if (setting->type == SETTING_BYTES && value % (1 << 10) == 0)
		fprintf(stream, "%dK\n", value >> 10);
	else if (setting->type != SETTING_DURATION)
		fprintf(stream, "%d\n", value);
	else if (!value)
		fputs("off\n", stream);
	else if (value % 1000)
		fprintf(stream, "%dms\n", value);
	else
		fprintf(stream, "%ds\n", value / 1000);
}

void setting_write(const struct setting *setting, const void *options, FILE *stream)
{
	const void *value = (const char *)options + setting->offset;
	char entry[1024];

	if (setting->type == SETTING_BOOL)
		write_text(setting->key, *(const bool *)value ? "yes" : "no", stream);
	else if (setting->type == SETTING_TEXT)
		write_text(setting->key, value, stream);
	else if (setting->type == SETTING_LIST)
		for (const char *list = value; setting_next_entry(&list, entry, sizeof entry);)
			write_text(setting->key, entry, stream);
	else
		write_number(setting, *(const int *)value, stream);
}

static bool take_until(const char **text, const char *dividers, char *piece, size_t size)
{
	size_t length = strcspn(*text, dividers);

	if (!**text)
		return false;
	snprintf(piece, size, "%.*s", (int)length, *text);
	*text += length;
	if (**text)
		(*text)++;
	return true;
}

bool setting_next_entry(const char **list, char *entry, size_t size)
{
	return take_until(list, "\n", entry, size);
}

bool setting_next_word(const char **words, char *word, size_t size)
{
	*words += strspn(*words, ", \t\n");
	return take_until(words, ", \t\n", word, size);
}
