#include "daemon/backend/gpio/lcdd.h"

#include <string.h>

#include "common/words.h"
#include "daemon/backend/lcdd/lcdd_keys.h"

enum { RASPBERRY_PI, GPIO, UGPIO, GPIOD };
const char *const gpio_lcdd_connections[] = { "raspberrypi", "gpio", "ugpio", "gpiod", NULL };

static void translate_pin(struct translation *translation, const char *key, const char *name,
			  int fallback)
{
	int line = lcdd_keys_pin_number(translation, key, fallback);

	if (line >= 0)
		translation_set(translation, NULL, name, "%d", line);
}

/* The entry that gives this line to a signal, or NULL. */
static const struct entry *entry_for_line(const struct translation *translation, int line)
{
	static const char *const keys[] = { "pin_RS", "pin_EN", "pin_EN2", "pin_D4",
					    "pin_D5", "pin_D6", "pin_D7" };
	int64_t number;

	for (int i = 0; i < COUNT(keys); i++) {
		const struct entry *entry = translation_peek(translation, keys[i]);

		if (entry && entry->used && words_number(entry->value, 0, line, line, &number))
			return entry;
	}
	return NULL;
}

/* After the other pins. */
static void translate_backlight_pin(struct translation *translation, bool is_pi)
{
	enum { PI_BACKLIGHT = 17 };
	const struct entry *rival = entry_for_line(translation, PI_BACKLIGHT);

	if (translation_peek(translation, "pin_BL"))
		translate_pin(translation, "pin_BL", "gpio.backlight",
			      is_pi ? PI_BACKLIGHT : PIN_ABSENT);
	else if (!is_pi)
		warnings_add_at(translation->document, translation_peek(translation, "Backlight"),
				"this key is ignored, because there is no pin_BL");
	else if (rival)
		warnings_add_at(translation->document, rival,
				"%d is also the default pin_BL, so the backlight is not switched; "
				"set pin_BL",
				PI_BACKLIGHT);
	else
		translate_pin(translation, "pin_BL", "gpio.backlight", PI_BACKLIGHT);
}

void gpio_lcdd_translate(struct translation *translation, int connection)
{
	static const char *const data_keys[] = { "pin_D4", "pin_D5", "pin_D6", "pin_D7" };
	static const int pi_data[] = { 25, 24, 23, 18 };
	const struct entry *chip =
		connection == GPIOD ? translation_take(translation, "gpiochip") : NULL;
	bool pi = connection == RASPBERRY_PI;
	char data[64] = "";
	struct profile profile;
	struct error ignored;

	translation->pin_prefix = "pin_";
	if (chip)
		translation_set(translation, chip, "gpio.chip", "%s", chip->value);
	else if (connection == GPIO || connection == UGPIO)
		translation_set(translation, NULL, "gpio.chip", "sysfs");
	for (int i = 0; i < COUNT(data_keys); i++)
		words_append(data, sizeof data, "%s%d", i ? ", " : "",
			     lcdd_keys_pin_number(translation, data_keys[i],
						  pi ? pi_data[i] : PIN_REQUIRED));
	translation_set(translation, NULL, "gpio.data", "%s", data);
	translate_pin(translation, "pin_RS", "gpio.rs", pi ? 7 : PIN_REQUIRED);
	translate_pin(translation, "pin_EN", "gpio.e", pi ? 8 : PIN_REQUIRED);
	if (profile_init(&profile, translation->profile, &ignored) && profile.controllers > 1)
		translate_pin(translation, "pin_EN2", "gpio.e2", pi ? 22 : PIN_REQUIRED);
	if (!pi)
		translate_pin(translation, "pin_RW", "gpio.rw", PIN_ABSENT);
	if (lcdd_keys_has_backlight_pin(translation))
		translate_backlight_pin(translation, pi);
}
