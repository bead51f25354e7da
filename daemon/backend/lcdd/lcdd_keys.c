#include "daemon/backend/lcdd/lcdd_keys.h"

#include <string.h>
#include <strings.h>

#include "common/words.h"
#include "daemon/backend/lcdd/leftovers.h"
#include "daemon/text/levels.h"

static void fail_for_missing_pin(struct translation *translation, const char *key)
{
	const struct entry *misnamed = leftovers_find_misnamed_pin(translation, key);

	if (misnamed)
		translation_fail(translation, misnamed,
				 "this ConnectionType needs %s; did you mean that key?", key);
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
				 "\"%.40s\" is not valid; it must be a number from 0 to 65535",
				 entry->value);
	else if (number == PIN_REQUIRED)
		fail_for_missing_pin(translation, key);
	return (int)number;
}

bool lcdd_keys_has_backlight_pin(struct translation *translation)
{
	static const char *const other_modes[] = { "none", "internal", "internalCmds", NULL };
	bool external = false;

	for (const struct entry *entry = translation_next(translation, NULL, "Backlight"); entry;
	     entry = translation_next(translation, entry, "Backlight")) {
		if (setting_parse_bool(entry->value) == 1 ||
		    strcasecmp(entry->value, "external") == 0)
			external = true;
		else if (setting_parse_bool(entry->value) != 0 &&
			 words_find(other_modes, entry->value) < 0)
			warnings_add_at(translation->document, entry,
					"\"%.40s\" is ignored; the allowed values are none, "
					"external, internal and internalCmds",
					entry->value);
	}
	return external;
}

void lcdd_keys_backlight_switch(struct translation *translation)
{
	bool has_pin = lcdd_keys_has_backlight_pin(translation);
	bool by_command = *translation->profile->light_off_commands ||
			  translation->profile->controller == CHIP_WS0010;

	translation_set(translation, NULL, "panel.always_lit",
			has_pin || by_command ? "no" : "yes");
}

void lcdd_keys_text(struct translation *translation, const char *key, const char *name,
		    const char *fallback)
{
	const struct entry *entry = translation_take(translation, key);

	translation_set(translation, entry, name, "%s", entry ? entry->value : fallback);
}

void lcdd_keys_level(struct translation *translation, const char *key, const char *name,
		     int fallback)
{
	int level = translation_number(translation, key, 0, LEVEL_MAX, fallback);

	translation_set(translation, NULL, name, "%d.%d", level / 10, level % 10);
}

void lcdd_keys_levels(struct translation *translation, int contrast, int brightness,
		      int off_brightness)
{
	lcdd_keys_level(translation, "Contrast", "panel.contrast", contrast);
	lcdd_keys_level(translation, "Brightness", "panel.brightness", brightness);
	lcdd_keys_level(translation, "OffBrightness", "panel.off_brightness", off_brightness);
}

void lcdd_keys_speed(struct translation *translation, const char *name, const int *allowed)
{
	const struct entry *entry = translation_take(translation, "Speed");
	char list[64] = "", text[24];
	int64_t speed = -1;

	if (!entry)
		return;
	words_number(entry->value, 0, 0, INT32_MAX, &speed);
	if (speed == 0)
		return;
	for (; allowed && *allowed && *allowed != speed; allowed++) {
		snprintf(text, sizeof text, "%d", *allowed);
		words_append_item(list, sizeof list, text);
	}
	if (allowed && !*allowed) {
		warnings_add_at(translation->document, entry,
				"\"%.40s\" is replaced by the usual speed, as in LCDd; the allowed "
				"values are %s",
				entry->value, list);
		return;
	}
	snprintf(text, sizeof text, "%d", (int)speed);
	translation_try(translation, entry, name, speed < 0 ? entry->value : text);
}

void lcdd_keys_name_key(struct translation *translation, const char *key, const char *label,
			const char *fallback)
{
	const struct entry *entry = translation_take(translation, key);
	const char *name = entry ? entry->value : fallback;
	char binding[128];

	if (!*name)
		return;
	snprintf(binding, sizeof binding, "%s %s", label, name);
	if (entry)
		translation_try(translation, entry, "keypad.key", binding);
	else
		translation_set(translation, NULL, "keypad.key", "%s", binding);
}

static void name_matrix_key(struct translation *translation, int x, int y)
{
	static const char usual_names[][6] = { "123AE", "456BF", "789CG", "*0#DH" };
	char key[40], label[24], fallback[2] = "";

	snprintf(label, sizeof label, "%d_%d", x, y);
	snprintf(key, sizeof key, "KeyMatrix_%s", label);
	if (y <= COUNT(usual_names))
		fallback[0] = usual_names[y - 1][x - 1];
	lcdd_keys_name_key(translation, key, label, fallback);
}

void lcdd_keys_keypad(struct translation *translation, struct lcdd_keypad keypad)
{
	bool enabled = translation_bool(translation, "Keypad", false);

	translation_set(translation, NULL, "keypad.enabled", enabled ? "yes" : "no");
	if (!enabled)
		return;
	/* LCDd repeats 15 times a second. */
	translation_set(translation, NULL, "keypad.repeat_interval", "66ms");
	for (int number = 1; number <= keypad.direct; number++) {
		char key[32], label[12], fallback[] = { (char)('A' + number - 1), '\0' };

		snprintf(label, sizeof label, "%d", number);
		snprintf(key, sizeof key, "KeyDirect_%s", label);
		lcdd_keys_name_key(translation, key, label, fallback);
	}
	for (int x = keypad.first_x; x <= keypad.last_x; x++)
		for (int y = 1; y <= keypad.last_y; y++)
			name_matrix_key(translation, x, y);
}
