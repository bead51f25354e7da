#include "daemon/detect/backpack.h"

#include <stdio.h>
#include <string.h>

#include "common/words.h"
#include "daemon/backend/i2c/pinmap.h"
#include "daemon/detect/dialogue.h"
#include "daemon/detect/expander.h"
#include "daemon/panel/hd44780/pin_port.h"
#include "daemon/scene/render/test_pattern.h"

/* The three maps that PCF8574 boards are known to have, the commonest first. */
static const char *const pcf8574_maps[] = { "common", "mjkdz", "lcdproc" };

static bool open_bus(struct i2c_bus *bus, const struct finding *finding, struct error *error)
{
	if (!i2c_bus_open(bus, finding->i2c.device, error))
		return false;
	return i2c_bus_select(bus, finding->i2c.address, error);
}

static bool write_and_read(struct i2c_bus *bus, uint8_t written, uint8_t *read, struct error *error)
{
	if (!i2c_bus_write(bus, &written, 1, error))
		return false;
	return i2c_bus_read(bus, read, error);
}

/* Returns the started display, which uses the profile, or NULL. */
static struct display *start_display(const struct finding *finding, struct profile *profile,
				     struct error *error)
{
	if (!profile_init(profile, &finding->panel, error))
		return NULL;
	if (profile->controllers > 1)
		return fail_null(
			error,
			"a %dx%d panel has two controllers, and the known backpacks have one E",
			profile->width, profile->height);

	struct display *display = i2c_backpack_open(&finding->i2c, profile, error);
	if (display && !display->ops->start(display, error)) {
		display_close(display);
		return NULL;
	}
	return display;
}

static bool prove_a_map(struct finding *finding, struct error *error)
{
	struct profile profile;

	for (int i = 0; i < COUNT(pcf8574_maps) && !finding->is_proved; i++) {
		snprintf(finding->i2c.pins, sizeof finding->i2c.pins, "%s", pcf8574_maps[i]);

		struct display *display = start_display(finding, &profile, error);
		if (!display)
			return false;
		finding->is_proved = display->answer == ANSWER_YES;
		display_close(display);
	}
	if (!finding->is_proved)
		return fail(error,
			    "there is an expander at 0x%02x, but no panel answers behind it with "
			    "any known pin map. The backpack may not be soldered to the panel, or "
			    "the panel's R/W may be grounded; if so, try each value of i2c.pins "
			    "with --test-pattern",
			    (unsigned)finding->i2c.address);
	return true;
}

/* The map gets the name that has this polarity, where there is one. */
static void set_polarity(struct finding *finding, bool active_low)
{
	struct i2c_pinmap map;
	struct error ignored;

	i2c_pinmap_parse(&map, finding->i2c.pins, &ignored);
	map.backlight_active_low = active_low;

	const char *name = i2c_pinmap_find_name(&map);
	if (name) {
		snprintf(finding->i2c.pins, sizeof finding->i2c.pins, "%s", name);
		finding->i2c.backlight = BACKLIGHT_AUTO;
	} else {
		finding->i2c.backlight = active_low ? BACKLIGHT_LOW : BACKLIGHT_HIGH;
	}
}

void backpack_invert_backlight(struct finding *finding)
{
	struct i2c_pinmap map;
	struct error ignored;

	i2c_pinmap_parse(&map, finding->i2c.pins, &ignored);
	if (finding->i2c.backlight != BACKLIGHT_AUTO)
		map.backlight_active_low = finding->i2c.backlight == BACKLIGHT_LOW;
	set_polarity(finding, !map.backlight_active_low);
}

/* A 1 is only a weak pull-up. An NPN transistor's base holds it low, and there high is on. */
static bool find_polarity(struct finding *finding, struct i2c_bus *bus, struct error *error)
{
	struct i2c_pinmap map;
	uint8_t pins;

	if (!i2c_pinmap_parse(&map, finding->i2c.pins, error))
		return false;

	uint8_t backlight = (uint8_t)pin_port_wire(map.wiring, PIN_BACKLIGHT);
	if (!write_and_read(bus, backlight, &pins, error))
		return false;
	finding->polarity_is_guessed = pins & backlight;
	set_polarity(finding, pins & backlight);
	dialogue_say("It is a PCF8574, and the panel answers with the pin map \"%s\".",
		     finding->i2c.pins);
	return true;
}

/* An MCP23008 drives its pins hard, so no map is ever tried on one. */
static void take_for_adafruit(struct finding *finding)
{
	finding->i2c.expander = EXPANDER_MCP23008;
	snprintf(finding->i2c.pins, sizeof finding->i2c.pins, "adafruit");
	dialogue_say("It is an MCP23008, wired as Adafruit's backpack is. Its panel cannot be read "
		     "back.");
}

static bool identify(struct finding *finding, struct i2c_bus *bus, struct error *error)
{
	enum expander_kind kind;
	struct error ignored;
	uint8_t pins_as_found;

	if (!open_bus(bus, finding, error) || !expander_identify(bus, &kind, &pins_as_found, error))
		return false;
	if (kind == CHIP_IS_OTHER)
		return fail(error,
			    "the chip at 0x%02x is neither a PCF8574 nor Adafruit's MCP23008 "
			    "backpack, so no pin map was tried, and the chip is unchanged. For "
			    "Adafruit's plate with buttons, set panel.backend = piplate; for a "
			    "backpack with a PCA9554, set i2c.expander = pca9554",
			    (unsigned)bus->address);
	if (kind == CHIP_IS_ADAFRUIT_MCP23008) {
		take_for_adafruit(finding);
		return true;
	}
	if (prove_a_map(finding, error))
		return find_polarity(finding, bus, error);
	i2c_bus_write(bus, &pins_as_found, 1, &ignored);
	return false;
}

bool backpack_identify(struct finding *finding, const struct candidate *candidate,
		       struct error *error)
{
	struct i2c_bus bus = { .fd = -1 };

	memcpy(finding->i2c.device, candidate->device, sizeof finding->i2c.device);
	finding->i2c.address = candidate->address;
	finding->i2c.expander = EXPANDER_PCF8574;
	finding->i2c.backlight = BACKLIGHT_AUTO;
	finding->i2c.read_back = true;

	bool is_identified = identify(finding, &bus, error);
	i2c_bus_close(&bus);
	return is_identified;
}

static void draw_rom_sample(struct canvas *canvas)
{
	enum { FIRST_CODE = 0xe0, CODES = 4 };

	for (int x = 0; x < CODES; x++)
		canvas->cells[0][x].character = CHARACTER_RAW + FIRST_CODE + (char32_t)x;
}

bool backpack_show(const struct finding *finding, enum backpack_picture picture,
		   struct error *error)
{
	struct profile profile;
	struct canvas canvas;
	struct display *display = start_display(finding, &profile, error);

	if (!display)
		return false;
	canvas_init(&canvas, profile.width, profile.height);
	if (picture == PICTURE_RULER)
		test_pattern_draw(&canvas, profile.width, profile.height, 0);
	else
		draw_rom_sample(&canvas);

	bool is_shown = display->ops->show(display, &canvas, error);
	if (is_shown)
		is_shown = display->ops->set_levels(display, &canvas.levels, LEVELS_ALL, error);
	display_close(display);
	return is_shown;
}

static void write_panel(const struct finding *finding, char *text, size_t size)
{
	const struct profile_options *panel = &finding->panel;

	words_append(text, size, "[panel]\nbackend = i2c\n");
	if (!finding->is_confirmed)
		words_append(text, size,
			     "# The size cannot be read: count the columns and rows.\n");
	words_append(text, size, "size = %s\n", panel->size);
	if (panel->layout == LAYOUT_CONTIGUOUS)
		words_append(text, size, "layout = contiguous\n");
	if (panel->controller != CHIP_HD44780)
		words_append(text, size, "controller = %s\n", chip_names[panel->controller]);
	if (!finding->is_confirmed)
		words_append(text, size, "# If accented letters look wrong, try a02.\n");
	words_append(text, size, "rom = %s\n", profile_rom_names[panel->rom]);
}

void backpack_write_settings(const struct finding *finding, char *text, size_t size)
{
	const struct i2c_options *i2c = &finding->i2c;

	snprintf(text, size,
		 "# Found by lcdmuxd --detect. lcdmux.conf(5) has the other settings.\n");
	write_panel(finding, text, size);
	words_append(text, size, "\n[i2c]\ndevice = %s\naddress = 0x%02x\n", i2c->device,
		     (unsigned)i2c->address);
	if (i2c->expander == EXPANDER_MCP23008)
		words_append(text, size, "expander = mcp23008\n");
	if (finding->is_proved)
		words_append(text, size, "# Proved by reading the controller back.\n");
	words_append(text, size, "pins = %s\n", i2c->pins);
	if (i2c->backlight != BACKLIGHT_AUTO)
		words_append(text, size, "backlight = %s\n",
			     i2c->backlight == BACKLIGHT_LOW ? "low" : "high");
	else if (finding->polarity_is_guessed && !finding->is_confirmed)
		words_append(text, size, "# If the backlight is dark, add: backlight = high\n");
}
