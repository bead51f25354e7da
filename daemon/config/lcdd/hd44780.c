#include "daemon/config/lcdd/hd44780.h"

#include <strings.h>

#include "common/words.h"
#include "daemon/config/lcdd/wiring.h"

static void translate_model(struct translation *translation)
{
	static const char *const models[] = { "default",      "standard", "extended",
					      "ks0073",	      "hd66710",  "hd66712",
					      "winstar_oled", "weh",	  "weh00xxyya",
					      "ws0010",	      NULL };
	enum { FIRST_EXTENDED = 2, FIRST_OLED = 6 };
	struct profile_options *profile = &translation->settings->profile;
	const struct entry *entry = translation_take(translation, "Model");
	int model = entry ? words_find(models, entry->value) : 0;

	if (model < 0)
		document_warn(translation->document, entry,
			      "\"%.40s\" is driven as a plain HD44780; known models: default, "
			      "extended, ks0073, hd66710, winstar_oled",
			      entry->value);
	if (translation_truth(translation, "ExtendedMode", false) || model >= FIRST_EXTENDED)
		profile->controller = model >= FIRST_OLED ? CHIP_WS0010 : CHIP_KS0073;
	profile->line_address = translation_number(translation, "LineAddress", 0x08, 0x20, 0x20);
	profile->font_bank = translation_number(translation, "FontBank", 0, 3, 0);
	if (profile->font_bank && profile->controller != CHIP_KS0073)
		profile->rom = ROM_BASIC;
}

static void translate_geometry(struct translation *translation)
{
	struct profile_options *options = &translation->settings->profile;
	const struct entry *size = translation_take(translation, "Size"),
			   *span = translation_take(translation, "vspan");
	struct profile profile;
	struct error error;
	char even[24];

	translation_set(translation, size, "panel.size", "%s", size ? size->value : "20x4");
	if (!profile_init(&profile, options, &error)) {
		translation_fail(translation, size, "%s", error.text);
		return;
	}
	snprintf(even, sizeof even, "%d,%d", profile.height / 2, (profile.height + 1) / 2);
	if (span && strcmp(span->value, even) == 0 && profile.height % 2 == 0)
		options->controllers = 2;
	else if (span && strchr(span->value, ','))
		document_warn(translation->document, span,
			      "ignored: only two controllers with equal shares of the rows are "
			      "supported");
	/* LCDd always selects two lines, and people have set their contrast to that. */
	if (profile.height <= MAX(options->controllers, 1) &&
	    !(profile.split && options->controller != CHIP_KS0073))
		options->layout = LAYOUT_TWO_LINE;
}

static void translate_character_map(struct translation *translation)
{
	static const struct {
		const char *name;
		enum encoding encoding;
		enum rom rom;
	} maps[] = {
		{ "hd44780_default", ENCODING_LATIN1, ROM_A00 },
		{ "hd44780_euro", ENCODING_LATIN1, ROM_A02 },
		{ "none", ENCODING_RAW, ROM_A00 },
		{ "hd44780_koi8_r", ENCODING_KOI8_R, ROM_A02 },
		{ "hd44780_cp1251", ENCODING_CP1251, ROM_A02 },
		{ "hd44780_8859_5", ENCODING_8859_5, ROM_A02 },
		{ "ea_ks0073", ENCODING_LATIN1, ROM_BASIC },
		{ "sed1278f_0b", ENCODING_LATIN1, ROM_BASIC },
		{ "upd16314", ENCODING_LATIN1, ROM_BASIC },
		{ "weh001602a_1", ENCODING_LATIN1, ROM_BASIC },
	};
	const struct entry *entry = translation_take(translation, "CharMap");
	char names[200] = "";

	for (int i = 0; entry && i < COUNT(maps); i++) {
		words_append(names, sizeof names, "%s%s", i ? ", " : "", maps[i].name);
		if (strcasecmp(entry->value, maps[i].name) != 0)
			continue;
		translation->settings->screens.encoding = maps[i].encoding;
		/* A font bank has chosen the ROM already. */
		if (translation->settings->profile.rom == ROM_A00)
			translation->settings->profile.rom = maps[i].rom;
		if (maps[i].rom == ROM_BASIC)
			document_warn(translation->document, entry,
				      "only the letters, digits and common signs of this ROM are "
				      "known; the rest is drawn in CGRAM");
		return;
	}
	if (entry)
		translation_fail(translation, entry, "\"%.40s\" is not valid; allowed: %s",
				 entry->value, names);
}

static void translate_timing(struct translation *translation)
{
	struct settings *settings = translation->settings;
	int refresh = translation_number(translation, "RefreshDisplay", 0, 86400,
					 settings->panel.repair / 1000);
	int keep_alive = translation_number(translation, "KeepAliveDisplay", 0, 86400, 0);

	/* A repair is traffic too, so it serves to keep a display awake. */
	settings->panel.repair =
		1000 * (keep_alive && (!refresh || keep_alive < refresh) ? keep_alive : refresh);
	settings->profile.slowdown = translation_number(translation, "DelayMult", 1, 16, 1);
	translation_take(translation, "DelayBus"); /* the bus's minimum times are always kept */
}

/* value is the truth value that asks for something, or -1 if any value does. */
static void warn_if_set(struct translation *translation, const char *key, int value,
			const char *why)
{
	const struct entry *entry = translation_peek(translation, key);

	if (entry && (value < 0 || setting_truth(entry->value) == value))
		document_warn(translation->document, translation_take(translation, key), "%s", why);
}

static bool has_backlight_mode(const struct translation *translation, const char *mode)
{
	const struct entry *entry = translation_next(translation, NULL, "Backlight");

	while (entry && strcasecmp(entry->value, mode) != 0)
		entry = translation_next(translation, entry, "Backlight");
	return entry != NULL;
}

/* Only where LCDd acts on the key. Elsewhere it is a harmless leftover. */
static void warn_of_the_unsupported(struct translation *translation)
{
	static const char only_switched[] =
		"ignored: only a backlight on a pin of its own can be switched";

	warn_if_set(translation, "Lastline", 0,
		    "ignored: bars and glyphs always use all eight rows");
	if (translation->settings->panel.backend == BACKEND_parport) {
		warn_if_set(
			translation, "Keypad", 1,
			"a keypad scanned over the display's lines is not supported; use buttons "
			"on GPIO "
			"lines ([buttons] in lcdmux.conf) or an evdev device (Driver=linux_input)");
		warn_if_set(translation, "OutputPort", 1,
			    "the output latch is not supported; the gpio backend has output lines "
			    "(gpio.outputs)");
	}
	if (has_backlight_mode(translation, "internal")) {
		warn_if_set(translation, "Brightness", -1, only_switched);
		warn_if_set(translation, "OffBrightness", -1, only_switched);
	}
	if (has_backlight_mode(translation, "internalCmds")) {
		warn_if_set(translation, "BacklightCmdOn", -1, only_switched);
		warn_if_set(translation, "BacklightCmdOff", -1, only_switched);
	}
}

void lcdd_hd44780_translate(struct translation *translation)
{
	static const char *const known[] = { "ConnectionType",
					     "Port",
					     "Device",
					     "gpiochip",
					     "Size",
					     "vspan",
					     "Model",
					     "ExtendedMode",
					     "LineAddress",
					     "FontBank",
					     "CharMap",
					     "Backlight",
					     "BacklightInvert",
					     "RefreshDisplay",
					     "KeepAliveDisplay",
					     "DelayMult",
					     "DelayBus",
					     "Keypad",
					     "OutputPort",
					     "Lastline",
					     "Contrast",
					     "Brightness",
					     "OffBrightness",
					     "BacklightCmdOn",
					     "BacklightCmdOff",
					     "BacklightDevice",
					     "Speed",
					     "VendorID",
					     "ProductID",
					     "SerialNumber",
					     "UsbDescription",
					     "ftdi_*",
					     "KeyMatrix_*",
					     "KeyDirect_*",
					     "pin_RS",
					     "pin_RW",
					     "pin_EN",
					     "pin_EN2",
					     "pin_BL",
					     "pin_D4",
					     "pin_D5",
					     "pin_D6",
					     "pin_D7",
					     "i2c_line_RS",
					     "i2c_line_RW",
					     "i2c_line_EN",
					     "i2c_line_BL",
					     "i2c_line_D4",
					     "i2c_line_D5",
					     "i2c_line_D6",
					     "i2c_line_D7",
					     NULL };

	translate_model(translation);
	translate_geometry(translation);
	translate_character_map(translation);
	/* LCDd draws the block from CGRAM, so nothing has told its users that their ROM is A02. */
	if (translation->settings->profile.rom == ROM_A00)
		translation->settings->profile.full_block = FULL_BLOCK_SLOT;
	translate_timing(translation);
	lcdd_wiring_translate(translation);
	warn_of_the_unsupported(translation);
	translation_end_section(translation, known);
}
