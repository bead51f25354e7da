#include "daemon/panel/profile/profile.h"

#include <stdlib.h>

#include "common/clock.h"
#include "common/words.h"
#include "daemon/text/canvas.h"

/* HD44780U datasheet p. 45: 40 ms after the supply passes 2.7 V. */
#define POWER_ON 40000000

/* An Arduino's bootloader and a sketch that waits were deaf for 2.4 s in simavr. */
#define USUAL_BOOT_TIME (2600 * MILLISECOND)

/* LC1623 specification, section 3.2 and table 6.1. */
static const struct timing lc1623_5v = { 400, 150,   30,      10,      40,  10,
					 100, 38000, 1520000, 1520000, 270, POWER_ON };
static const struct timing lc1623_low = { 1000, 450,   60,	20,	 195, 10,
					  360,	38000, 1520000, 1520000, 270, POWER_ON };
/* DM0811 datasheet, "Timing Characteristics" and "Instruction Function". */
static const struct timing dm0811 = { 1000, 450,   140,	    10,	     195, 10,
				      320,  40000, 1640000, 1640000, 250, POWER_ON };
/*
 * 08LCD specification, 5.2 and 5.4. It gives no maximum for the data delay. In its place we use
 * the 120 ns that it lists beside the data's set-up time.
 */
static const struct timing rsr_08lcd = { 500, 220,   40,      10,      60,  20,
					 120, 40000, 1640000, 1640000, 250, POWER_ON };
/* The longest of each figure above, and of the HD44780U's own. */
static const struct timing generic = { 1000, 450,   140,     20,      195, 20,
				       360,  38000, 1520000, 1520000, 270, POWER_ON };

static const struct dot_geometry lc1623_dots = { 55, 65, 5, 60 }, dm0811_dots = { 55, 75, 5, 60 };
static const struct colours yellow_green = { 0xa9c838, 0x56642c, 0x14213d };
static const struct colours reflective_grey = { 0xb4bcab, 0xb4bcab, 0x1c1f1c };
static const struct colours oled_yellow = { 0x0c0c0c, 0x0c0c0c, 0xf4d03f };

static const char *const model_names[] = { "auto",	 "lc1623",     "dm0811", "08lcd-16x1",
					   "08lcd-16x2", "08lcd-20x2", NULL };
enum { MODEL_AUTO, MODEL_LC1623, MODEL_DM0811 };

/* In the order of the names. */
static const struct model {
	int width, height;
	const struct timing *timing;
} models[] = {
	{ 0, 0, &generic },    { 16, 2, &lc1623_low }, { 8, 1, &dm0811 },
	{ 16, 1, &rsr_08lcd }, { 16, 2, &rsr_08lcd },  { 20, 2, &rsr_08lcd },
};

bool profile_allows_size(int width, int height)
{
	return width >= 8 && width <= CANVAS_WIDTH_MAX && height >= 1 &&
	       height <= CANVAS_HEIGHT_MAX;
}

static bool parse_size(const char *text, int *width, int *height)
{
	return words_size(text, width, height) && profile_allows_size(*width, *height);
}

bool profile_check_size(const char *text, struct error *error)
{
	int width, height;

	if (*text && !parse_size(text, &width, &height))
		return fail(error, "it must be COLUMNSxROWS, from 8x1 to 40x4");
	return true;
}

/* Clear and Home are left out: they would move the picture behind the planner's back. */
static bool parse_commands(const char *text, struct light_commands *commands)
{
	char word[16];
	int64_t byte;

	commands->count = 0;
	while (setting_next_word(&text, word, sizeof word)) {
		if (commands->count == COUNT(commands->bytes) ||
		    !words_number(word, 16, 0x04, 0xff, &byte))
			return false;
		commands->bytes[commands->count++] = (uint8_t)byte;
	}
	return true;
}

static bool check_commands(const char *text, struct error *error)
{
	struct light_commands commands;

	if (!parse_commands(text, &commands))
		return fail(error, "it must be up to four instructions from 0x04 to 0xff, as in "
				   "\"0x2a 0x0c\"");
	return true;
}

static const char *const layout_names[] = { "auto", "split", "contiguous", "two-line", NULL };
const char *const profile_rom_names[] = { "a00", "a02", "basic", "cfontz", NULL };
static const char *const full_block_names[] = { "rom", "slot", NULL };
static const char *const voltage_names[] = { "3.3", "5", NULL };

const struct setting profile_settings[] = {
	{ SETTING(profile_options, model, CHOICE), .choices = model_names },
	{ SETTING(profile_options, size, TEXT), .check = profile_check_size },
	{ SETTING(profile_options, layout, CHOICE), .choices = layout_names },
	{ SETTING(profile_options, controllers, INT), .high = CONTROLLERS_MAX },
	{ SETTING(profile_options, controller, CHOICE), .choices = chip_names },
	{ SETTING(profile_options, rom, CHOICE), .choices = profile_rom_names },
	{ SETTING(profile_options, full_block, CHOICE), .choices = full_block_names },
	{ SETTING(profile_options, voltage, CHOICE), .choices = voltage_names },
	{ SETTING(profile_options, line_address, HEX), .initial = "0x20", .low = 0x08,
	  .high = 0x20 },
	{ SETTING(profile_options, font_bank, INT), .high = 3 },
	{ SETTING(profile_options, slowdown, INT), .initial = "1", .low = 1, .high = 64 },
	/* Opening the port resets an Arduino. It boots for 1.4 s, and a sketch may add 1 s. */
	{ SETTING(profile_options, boot_time, DURATION), .initial = "auto", .low = -1,
	  .high = 10000 },
	{ SETTING(profile_options, light_on_commands, TEXT), .check = check_commands },
	{ SETTING(profile_options, light_off_commands, TEXT), .check = check_commands },
	{ 0 },
};

static bool choose_geometry(struct profile *profile, const struct profile_options *options,
			    bool is_generic, struct error *error)
{
	bool needs_two = profile->height > 2 && profile->width > 20;

	profile->controllers = options->controllers;
	if (!profile->controllers)
		profile->controllers = needs_two ? 2 : 1;
	if (needs_two && profile->controllers == 1)
		return fail(
			error,
			"panel.controllers: one controller holds 80 characters, so %dx%d needs 2",
			profile->width, profile->height);
	if (profile->height % profile->controllers)
		return fail(error, "panel.controllers: two controllers need 2 or 4 rows");
	int rows = profile->height / profile->controllers;
	if (options->layout == LAYOUT_SPLIT && (profile->height != 1 || profile->width % 2))
		return fail(error, "panel.layout: only a single row of an even width can be split");
	bool is_usually_split = is_generic && profile->width == 16 && profile->height == 1;
	profile->split = options->layout == LAYOUT_SPLIT ||
			 (options->layout == LAYOUT_AUTO && is_usually_split);
	profile->two_lines = rows > 1 || profile->split || options->layout == LAYOUT_TWO_LINE;
	if (profile->traits->has_four_line_mode && rows > 2)
		profile->line_step = options->line_address;
	if (profile->line_step && profile->line_step < profile->width)
		return fail(error, "panel.line_address: rows of %d characters would overlap",
			    profile->width);
	return true;
}

static void choose_light(struct profile *profile, const struct profile_options *options)
{
	enum { DISPLAY_OFF = 0x08, CURSOR_BITS = 0x03 };

	parse_commands(options->light_on_commands, &profile->light_on);
	parse_commands(options->light_off_commands, &profile->light_off);
	for (int i = 0; i < profile->light_off.count; i++)
		if ((profile->light_off.bytes[i] & ~CURSOR_BITS) == DISPLAY_OFF)
			profile->goes_dark = true;
	if (profile->traits->is_oled) {
		profile->goes_dark = true;
		profile->colours = oled_yellow;
	}
}

bool profile_init(struct profile *profile, const struct profile_options *options,
		  struct error *error)
{
	int model = options->model == MODEL_AUTO && !*options->size ? MODEL_LC1623 : options->model;
	const struct chip_traits *traits = &chip_traits[options->controller];

	*profile = (struct profile){
		.model = options->model == MODEL_AUTO ? PROFILE_GENERIC : model_names[model],
		.width = models[model].width,
		.height = models[model].height,
		.has_default_size = options->model == MODEL_AUTO && !*options->size,
		.is_5_volt = options->voltage == VOLTAGE_5,
		.chip = options->controller,
		.traits = traits,
		.rom = options->rom,
		.block_in_slot = options->full_block == FULL_BLOCK_SLOT,
		.font_bank = options->font_bank,
		.boot_time =
			options->boot_time < 0 ? USUAL_BOOT_TIME : options->boot_time * MILLISECOND,
		.uart_boot_time = MAX(options->boot_time, 0) * MILLISECOND,
		.slowdown = options->slowdown,
		.timing = model == MODEL_LC1623 && options->voltage == VOLTAGE_5
				  ? lc1623_5v
				  : *models[model].timing,
		.dots = model == MODEL_DM0811 ? dm0811_dots : lc1623_dots,
		.colours = model == MODEL_DM0811 ? reflective_grey : yellow_green,
	};
	if (*options->size)
		parse_size(options->size, &profile->width, &profile->height);
	if (model != MODEL_AUTO &&
	    (profile->width != models[model].width || profile->height != models[model].height))
		return fail(error, "panel.size: the %s is %dx%d; give either the model or the size",
			    profile->model, models[model].width, models[model].height);
	if (traits->clear_time)
		profile->timing.clear =
			(traits->clear_time / profile->timing.nominal_khz + 1) * traits->clear_khz;
	profile->timing.power_on = MAX(profile->timing.power_on, traits->power_on_time);
	if (profile->rom == ROM_A00 && traits->has_own_rom)
		profile->rom = ROM_BASIC;
	choose_light(profile, options);
	return choose_geometry(profile, options, model == MODEL_AUTO, error);
}

void profile_set_model(struct profile *profile, const char *model, int width, int height)
{
	profile->model = model;
	profile->width = width;
	profile->height = height;
	profile->controllers = 1;
	profile->split = false;
	profile->two_lines = height > 1;
}
