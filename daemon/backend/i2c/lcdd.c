#include "daemon/backend/i2c/lcdd.h"

#include <string.h>

#include "common/words.h"
#include "daemon/backend/lcdd/lcdd_keys.h"

enum { PORT_MEANS_PCA9554 = 0x80 };

const char *const i2c_lcdd_connections[] = { "i2c", NULL };

/* R/W must stay low, so the default bit of the backlight may not take the one stated for it. */
static int stated_rw_mask(const struct translation *translation)
{
	const struct entry *entry = translation_peek(translation, "i2c_line_RW");
	int64_t mask;

	return entry && words_number(entry->value, 0, 1, 0x80, &mask) ? (int)mask : 0;
}

static void translate_i2c_lines(struct translation *translation, bool backlight)
{
	/* The values are masks. The optional lines come last, and so lose a conflict. */
	static const struct {
		const char *key, *signal;
		int mask;
		bool optional;
	} lines[] = {
		{ "i2c_line_RS", "rs", 0x10, false }, { "i2c_line_EN", "e", 0x40, false },
		{ "i2c_line_D4", "d4", 0x01, false }, { "i2c_line_D5", "d5", 0x02, false },
		{ "i2c_line_D6", "d6", 0x04, false }, { "i2c_line_D7", "d7", 0x08, false },
		{ "i2c_line_BL", "bl", 0x80, true },  { "i2c_line_RW", "rw", 0x20, true },
	};
	char pins[128] = "";
	int taken = 0;

	for (int i = 0; i < COUNT(lines); i++) {
		int mask = lcdd_keys_pin_number(translation, lines[i].key, lines[i].mask);
		const struct entry *entry = translation_next(translation, NULL, lines[i].key);
		bool is_default_backlight = !entry && strcmp(lines[i].signal, "bl") == 0;

		if (is_default_backlight && mask & (taken | stated_rw_mask(translation))) {
			if (backlight)
				warnings_add_at(
					translation->document,
					translation_peek(translation, "Backlight"),
					"this key is ignored, because another line has 0x80, which "
					"is the default of i2c_line_BL; set i2c_line_BL");
		} else if (mask > 0 && mask <= 0x80 && !(mask & (mask - 1)) && !(mask & taken)) {
			words_append(pins, sizeof pins, "%s%s=%d", *pins ? " " : "",
				     lines[i].signal, __builtin_ctz((unsigned)mask));
			taken |= mask;
		} else if (!lines[i].optional) {
			translation_fail(translation, entry,
					 "%s needs a mask of one bit that no other line has, from "
					 "0x01 to 0x80",
					 lines[i].key);
		} else if (entry && mask) {
			warnings_add_at(translation->document, entry,
					"this key is ignored, because 0x%02x is %s", (unsigned)mask,
					mask & taken
						? "also the bit of another line, which keeps it"
						: "not a mask of one bit");
		}
	}
	translation_set(translation, NULL, "i2c.pins", "%s", pins);
}

void i2c_lcdd_translate(struct translation *translation, int connection UNUSED)
{
	bool backlight = lcdd_keys_has_backlight_pin(translation);
	const struct entry *device = translation_take(translation, "Device");
	int port = lcdd_keys_pin_number(translation, "Port", LCDD_DEFAULT_PORT);
	/* Whatever LCDd's manual says, "inverted" is active high. */
	const char *polarity =
		translation_bool(translation, "BacklightInvert", false) ? "high" : "low";

	translation->pin_prefix = "i2c_line_";
	translation_set(translation, device, "i2c.device", "%s",
			device ? device->value : "/dev/i2c-0");
	translation_set(translation, translation_next(translation, NULL, "Port"), "i2c.address",
			"%d", port & 0x7f);
	translation_set(translation, NULL, "i2c.expander",
			port & PORT_MEANS_PCA9554 ? "pca9554" : "pcf8574");
	translation_set(translation, NULL, "i2c.backlight", "%s", backlight ? polarity : "fixed");
	translate_i2c_lines(translation, backlight);
}
