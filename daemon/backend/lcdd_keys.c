#include "daemon/backend/lcdd_keys.h"

#include <string.h>
#include <strings.h>

#include "common/words.h"
#include "daemon/ini/leftovers.h"

static void fail_for_missing_pin(struct translation *translation, const char *key)
{
	const struct entry *misnamed = leftovers_find_misnamed_pin(translation, key);

	if (misnamed)
		translation_fail(translation, misnamed,
				 "this ConnectionType needs %s; did you mean that?", key);
	else
		translation_fail(translation, NULL, "this ConnectionType needs %s in [%s]", key,
				 translation->section);
}

int lcdd_keys_pin_number(struct translation *translation, const char *key, int fallback)
{
	const struct entry *entry = translation_take(translation, key);
	int64_t number = fallback;

	if (entry && !words_number(entry->value, 0, fallback == PIN_ABSENT ? PIN_ABSENT : 0,
				   UINT16_MAX, &number))
		translation_fail(translation, entry,
				 "\"%.40s\" is not valid; allowed: a number from 0 to 65535",
				 entry->value);
	else if (number == PIN_REQUIRED)
		fail_for_missing_pin(translation, key);
	return (int)number;
}

bool lcdd_keys_has_backlight_pin(struct translation *translation)
{
	bool external = false;

	for (const struct entry *entry = NULL;
	     (entry = translation_next(translation, entry, "Backlight"));) {
		if (setting_parse_bool(entry->value) == 1 ||
		    strcasecmp(entry->value, "external") == 0)
			external = true;
		else if (setting_parse_bool(entry->value) != 0 &&
			 strcasecmp(entry->value, "none") != 0)
			document_warn(translation->document, entry,
				      "\"%.40s\" is ignored: only a backlight on a pin of its own "
				      "(external) can be switched",
				      entry->value);
	}
	return external;
}
