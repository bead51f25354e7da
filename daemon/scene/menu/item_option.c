#include "daemon/scene/menu/item_option.h"

#include <limits.h>

#include "common/words.h"
#include "daemon/scene/account.h"

enum option_kind {
	KIND_STRING,
	KIND_CHOICES,
	KIND_NUMBER,
	KIND_BOOL,
	KIND_CHECK,
	KIND_TARGET,
	KIND_RESULT
};

struct item_option {
	const char *name;
	unsigned types; /* a bit for each that has it */
	enum option_kind kind;
	size_t offset;
};

#define FOR(type) (1U << ITEM_##type)
#define EVERY (~0U)
#define AT(member) offsetof(struct item, member)

static const struct item_option options[] = {
	{ "text", EVERY, KIND_STRING, AT(text) },
	{ "is_hidden", EVERY, KIND_BOOL, AT(hidden) },
	{ "next", EVERY, KIND_TARGET, AT(next) },
	{ "prev", EVERY, KIND_TARGET, AT(prev) },
	{ "parent", FOR(MENU), KIND_TARGET, AT(prev) },
	{ "menu_result", FOR(ACTION), KIND_RESULT, AT(next) },
	{ "value", FOR(CHECKBOX), KIND_CHECK, AT(value) },
	{ "value", FOR(RING) | FOR(SLIDER) | FOR(NUMERIC), KIND_NUMBER, AT(value) },
	{ "value", FOR(ALPHA) | FOR(IP), KIND_STRING, AT(string) },
	{ "allow_gray", FOR(CHECKBOX), KIND_BOOL, AT(allow_gray) },
	{ "strings", FOR(RING), KIND_CHOICES, AT(strings) },
	{ "minvalue", FOR(SLIDER) | FOR(NUMERIC), KIND_NUMBER, AT(min) },
	{ "maxvalue", FOR(SLIDER) | FOR(NUMERIC), KIND_NUMBER, AT(max) },
	{ "stepsize", FOR(SLIDER), KIND_NUMBER, AT(step) },
	{ "mintext", FOR(SLIDER), KIND_STRING, AT(min_text) },
	{ "maxtext", FOR(SLIDER), KIND_STRING, AT(max_text) },
	{ "password_char", FOR(ALPHA), KIND_STRING, AT(password_char) },
	{ "minlength", FOR(ALPHA), KIND_NUMBER, AT(min) },
	{ "maxlength", FOR(ALPHA), KIND_NUMBER, AT(max) },
	{ "allow_caps", FOR(ALPHA), KIND_BOOL, AT(allow_caps) },
	{ "allow_noncaps", FOR(ALPHA), KIND_BOOL, AT(allow_noncaps) },
	{ "allow_numbers", FOR(ALPHA), KIND_BOOL, AT(allow_numbers) },
	{ "allowed_extra", FOR(ALPHA), KIND_STRING, AT(allowed_extra) },
	{ "v6", FOR(IP), KIND_BOOL, AT(v6) },
};

const struct item_option *item_option_find(const struct item *item, const char *name,
					   struct error *error)
{
	for (int i = 0; i < COUNT(options); i++)
		if (options[i].types >> item->type & 1 && strcmp(options[i].name, name) == 0)
			return &options[i];
	return fail_null(error, "Unknown option for type %s: \"-%.40s\"",
			 item_type_names[item->type], name);
}

bool item_option_affects_value(const struct item_option *option)
{
	return option->types != EVERY;
}

bool item_option_set_target(struct item *item, char **field, const char *target,
			    struct error *error)
{
	bool special = !strcmp(target, TARGET_CLOSE) || !strcmp(target, TARGET_QUIT) ||
		       !strcmp(target, TARGET_NONE);

	if (!special && !index_find(&item->owner->menu_items, target))
		return fail(error, "Cannot find the item \"%.40s\" to lead to", target);
	if (field == &item->next && item->type == ITEM_MENU)
		return fail(error, "A menu takes no -next");
	return account_set_string(item->owner, field, target, error);
}

bool item_option_set(struct item *item, const struct item_option *option, const char *value,
		     struct error *error)
{
	static const char *const booleans[] = { "false", "true", NULL };
	static const char *const results[] = { "none", "close", "quit", NULL };
	static const char *const result_targets[] = { TARGET_NONE, TARGET_CLOSE, TARGET_QUIT };
	void *field = (char *)item + option->offset;
	int64_t number = 0;

	switch (option->kind) {
	case KIND_STRING:
		return account_set_string(item->owner, field, value, error);
	case KIND_CHOICES:
		return item_ring_set_choices(item, value, error);
	case KIND_TARGET:
		return item_option_set_target(item, field, value, error);
	case KIND_RESULT:
		if (words_find(results, value) < 0)
			return fail(error, "-%s takes none, close or quit", option->name);
		return account_set_string(item->owner, field,
					  result_targets[words_find(results, value)], error);
	case KIND_BOOL:
		if (words_find(booleans, value) < 0)
			return fail(error, "-%s takes true or false", option->name);
		*(bool *)field = words_find(booleans, value);
		return true;
	case KIND_CHECK:
		number = words_find(checkbox_names, value);
		if (number < 0)
			return fail(error, "-%s takes off, on or gray", option->name);
		break;
	case KIND_NUMBER:
		if (!words_number(value, 0, INT_MIN, INT_MAX, &number))
			return fail(error, "-%s takes a whole number of 32 bits", option->name);
		break;
	}
	*(int *)field = (int)number;
	return true;
}
