#include "clients/screens/reference.h"

#include <string.h>
#include <strings.h>

#include "clients/lib/allocate.h"
#include "common/ini/spelling.h"
#include "common/words.h"

enum { FIELD_MAX = 999 };

/* What people try for a part of the date, and the format that gives it. */
static const char *const date_words[] = {
	"date", "day", "weekday", "month", "year", "clock", NULL
};
static const char *const date_formats[] = { "%d %b %Y", "%d", "%A", "%B", "%Y", "%H:%M:%S" };

static int add_built_in(struct config *config, const struct built_in *built_in)
{
	*ALLOCATE_APPEND(config->values, config->value_count) = (struct value_config){
		.name = built_in->name,
		.source = SOURCE_BUILT_IN,
		.built_in = built_in,
		.every = built_in->every_seconds * SECOND,
		.timeout = CONFIG_USUAL_TIMEOUT,
		.expires = NEVER,
		.scale = 1,
	};
	return config->value_count - 1;
}

static bool explain_unknown(const struct config *config, const char *name, struct error *error)
{
	struct spelling spelling = { .word = name };
	int date_word = words_find(date_words, name);

	if (date_word >= 0)
		return fail(error, "there is no value \"%s\"; did you mean {time:%s}?", name,
			    date_formats[date_word]);
	for (int i = 0; i < config->value_count; i++)
		spelling_consider(&spelling, config->values[i].name);
	for (int i = 0; i < BUILT_INS; i++)
		spelling_consider(&spelling, built_ins[i].name);
	if (spelling.nearest)
		return fail(error, "there is no value \"%s\"; did you mean \"%s\"?", name,
			    spelling.nearest);
	return fail(error, "there is no value \"%s\"; add a section [value %s]", name, name);
}

static void copy_value_name(char name[CONFIG_NAME_MAX + 1], const char *text)
{
	snprintf(name, CONFIG_NAME_MAX + 1, "%.*s", (int)strcspn(text, "."), text);
}

/* text is what follows the first dot. */
static bool parse_field(struct config *config, const char *text, struct reference *reference,
			struct error *error)
{
	int64_t number;

	if (words_number(text, 10, 1, FIELD_MAX, &number)) {
		reference->field = (int)number;
		return true;
	}
	if (!text[strspn(text, "-0123456789")] || strchr(text, '\0')[-1] == '.' ||
	    strpbrk(text, " \t"))
		return fail(error, "a field is a number from 1 or a name, as in {pool.2} or "
				   "{ups.load}; write _ for a blank in a name");
	reference->name = config_keep_text(config, text);
	config->values[reference->value].has_named_fields = true;
	return true;
}

static void add_to_list(struct value_list *list, int value)
{
	for (int i = 0; i < list->count; i++)
		if (list->values[i] == value)
			return;
	*ALLOCATE_APPEND(list->values, list->count) = value;
}

bool reference_parse(struct config *config, const char *text, struct reference *reference,
		     struct value_list *list, struct error *error)
{
	const char *dot = strchr(text, '.');
	char name[CONFIG_NAME_MAX + 1];

	copy_value_name(name, text);
	if (!*name)
		return fail(error, "the name of a value is missing");
	*reference = (struct reference){ .value = config_find_value(config, name) };
	if (reference->value == NO_VALUE && !built_in_find(name))
		return explain_unknown(config, name, error);
	if (reference->value == NO_VALUE)
		reference->value = add_built_in(config, built_in_find(name));
	config->values[reference->value].is_used = true;
	add_to_list(list, reference->value);
	return !dot || parse_field(config, dot + 1, reference, error);
}

bool reference_is_known(const struct config *config, const char *text)
{
	char name[CONFIG_NAME_MAX + 1];

	copy_value_name(name, text);
	return config_find_value(config, name) != NO_VALUE || built_in_find(name);
}

bool reference_is_clock(const struct config *config, const char *name)
{
	int found = config_find_value(config, name);

	return strcasecmp(name, "time") == 0 &&
	       (found == NO_VALUE || config->values[found].source == SOURCE_BUILT_IN);
}

bool reference_has_same_field(struct reference a, struct reference b)
{
	return a.field == b.field && strcmp(a.name ? a.name : "", b.name ? b.name : "") == 0;
}
