#include "daemon/config/lcdd/wiring.h"

#include <strings.h>

#include "common/words.h"
#include "daemon/ini/leftovers.h"

enum connection {
	PARPORT_4BIT,
	PARPORT_8BIT,
	PARPORT_WINAMP,
	RASPBERRY_PI,
	GPIO,
	UGPIO,
	GPIOD,
	I2C
};
static const char *const connection_names[] = { "4bit",	 "8bit",  "winamp", "raspberrypi", "gpio",
						"ugpio", "gpiod", "i2c",    NULL };

enum { DEFAULT_PORT = 0x378, REQUIRED = -2, ABSENT = -1, PORT_MEANS_PCA9554 = 0x80 };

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

/* A wrong guess would drive the wrong pin, so here a bad value is an error. */
static int wiring_number(struct translation *translation, const char *key, int fallback)
{
	const struct entry *entry = translation_take(translation, key);
	int64_t number = fallback;

	if (entry &&
	    !words_number(entry->value, 0, fallback == ABSENT ? ABSENT : 0, UINT16_MAX, &number))
		translation_fail(translation, entry,
				 "\"%.40s\" is not valid; allowed: a number from 0 to 65535",
				 entry->value);
	else if (number == REQUIRED)
		fail_for_missing_pin(translation, key);
	return (int)number;
}

static bool has_backlight_pin(struct translation *translation)
{
	bool external = false;

	for (const struct entry *entry = NULL;
	     (entry = translation_next(translation, entry, "Backlight"));) {
		if (setting_truth(entry->value) == 1 || strcasecmp(entry->value, "external") == 0)
			external = true;
		else if (setting_truth(entry->value) != 0 && strcasecmp(entry->value, "none") != 0)
			document_warn(translation->document, entry,
				      "\"%.40s\" is ignored: only a backlight on a pin of its own "
				      "(external) can be switched",
				      entry->value);
	}
	return external;
}

static void translate_parport(struct translation *translation, enum connection connection,
			      bool backlight)
{
	translation->settings->panel.backend = BACKEND_parport;
	translation_set(translation, NULL, "parport.wiring", "%s", connection_names[connection]);
	translation_set(translation, NULL, "parport.device", "0x%x",
			(unsigned)wiring_number(translation, "Port", DEFAULT_PORT));
	translation_set(translation, NULL, "parport.backlight", "%d", backlight);
}

static void translate_pin(struct translation *translation, const char *key, const char *name,
			  int fallback)
{
	int line = wiring_number(translation, key, fallback);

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
			      is_pi ? PI_BACKLIGHT : ABSENT);
	else if (!is_pi)
		document_warn(translation->document, translation_peek(translation, "Backlight"),
			      "ignored, since there is no pin_BL");
	else if (rival)
		document_warn(translation->document, rival,
			      "%d is also the default pin_BL, so the backlight is not switched; "
			      "set pin_BL",
			      PI_BACKLIGHT);
	else
		translate_pin(translation, "pin_BL", "gpio.backlight", PI_BACKLIGHT);
}

static void translate_gpio(struct translation *translation, enum connection connection,
			   bool backlight)
{
	static const char *const data_keys[] = { "pin_D4", "pin_D5", "pin_D6", "pin_D7" };
	static const int pi_data[] = { 25, 24, 23, 18 };
	const struct entry *chip =
		connection == GPIOD ? translation_take(translation, "gpiochip") : NULL;
	bool pi = connection == RASPBERRY_PI;
	char data[64] = "";
	struct profile profile;
	struct error ignored;

	translation->settings->panel.backend = BACKEND_gpio;
	translation->pin_prefix = "pin_";
	if (chip)
		translation_set(translation, chip, "gpio.chip", "%s", chip->value);
	else if (connection == GPIO || connection == UGPIO)
		translation_set(translation, NULL, "gpio.chip", "sysfs");
	for (int i = 0; i < COUNT(data_keys); i++)
		words_append(data, sizeof data, "%s%d", i ? ", " : "",
			     wiring_number(translation, data_keys[i], pi ? pi_data[i] : REQUIRED));
	translation_set(translation, NULL, "gpio.data", "%s", data);
	translate_pin(translation, "pin_RS", "gpio.rs", pi ? 7 : REQUIRED);
	translate_pin(translation, "pin_EN", "gpio.e", pi ? 8 : REQUIRED);
	if (profile_init(&profile, &translation->settings->profile, &ignored) &&
	    profile.controllers > 1)
		translate_pin(translation, "pin_EN2", "gpio.e2", pi ? 22 : REQUIRED);
	if (!pi)
		translate_pin(translation, "pin_RW", "gpio.rw", ABSENT);
	if (backlight)
		translate_backlight_pin(translation, pi);
}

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
		int mask = wiring_number(translation, lines[i].key, lines[i].mask);
		const struct entry *entry = translation_next(translation, NULL, lines[i].key);
		bool is_default_backlight = !entry && strcmp(lines[i].signal, "bl") == 0;

		if (is_default_backlight && mask & (taken | stated_rw_mask(translation))) {
			if (backlight)
				document_warn(translation->document,
					      translation_peek(translation, "Backlight"),
					      "ignored: the default i2c_line_BL, 0x80, is another "
					      "line's bit; set i2c_line_BL");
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
			document_warn(translation->document, entry, "ignored: 0x%02x is %s",
				      (unsigned)mask,
				      mask & taken
					      ? "another line's bit too, and that line keeps it"
					      : "not a mask of one bit");
		}
	}
	translation_set(translation, NULL, "i2c.pins", "%s", pins);
}

static void translate_i2c(struct translation *translation, bool backlight)
{
	const struct entry *device = translation_take(translation, "Device");
	int port = wiring_number(translation, "Port", DEFAULT_PORT);
	/* Whatever LCDd's manual says, "inverted" is active high. */
	const char *polarity =
		translation_truth(translation, "BacklightInvert", false) ? "high" : "low";

	translation->settings->panel.backend = BACKEND_i2c;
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

void lcdd_wiring_translate(struct translation *translation)
{
	const struct entry *entry = translation_take(translation, "ConnectionType");
	int connection = entry ? words_find(connection_names, entry->value) : PARPORT_4BIT;
	bool backlight = has_backlight_pin(translation);

	if (connection < 0)
		translation_fail(translation, entry,
				 "\"%.40s\" is not supported; these work: raspberrypi, gpio, "
				 "ugpio, gpiod, 4bit, 8bit, winamp, i2c",
				 entry->value);
	else if (connection == I2C)
		translate_i2c(translation, backlight);
	else if (connection >= RASPBERRY_PI)
		translate_gpio(translation, connection, backlight);
	else
		translate_parport(translation, connection, backlight);
}
