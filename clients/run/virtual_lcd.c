#include "clients/run/virtual_lcd.h"

#include <string.h>

#include "common/clock.h"
#include "daemon/panel/hd44780/pin_port.h"

/* A shell script starts i2cset for each byte, which takes 20 ms on a Pi Zero. */
#define PAUSE (50 * MILLISECOND)

/* With no pause, a change shows at the first instruction after SOON, or else at LATEST. */
#define SOON (200 * MILLISECOND)
#define LATEST (250 * MILLISECOND)

/* The widely copied lcddriver.py sleeps for 0.2 s after the Clear with which it starts. */
#define PAUSE_AFTER_CLEAR (300 * MILLISECOND)
#define REWRITING_MAX SECOND

/* Longer than any instruction, and than the reset. */
#define MODULE_STEP (20 * MILLISECOND)

enum { LINE_LENGTH = 40, SECOND_LINE = 0x40 };

static struct virtual_lcd_picture present_picture(const struct virtual_lcd *lcd)
{
	bool is_high = lcd->module.pins & PIN_BACKLIGHT;
	struct virtual_lcd_picture picture = {
		.is_lit = !lcd->pins.wiring[__builtin_ctz(PIN_BACKLIGHT)] ||
			  is_high != lcd->pins.backlight_active_low
	};

	memcpy(picture.controllers, lcd->module.controllers, sizeof picture.controllers);
	return picture;
}

void virtual_lcd_init(struct virtual_lcd *lcd, const struct i2c_pinmap *pins)
{
	struct profile profile;
	struct error ignored;

	/* A PCF8574 starts with its pins high. The second controller matters only with an e2. */
	*lcd = (struct virtual_lcd){ .pins = *pins,
				     .width = LINE_LENGTH,
				     .port = 0xff,
				     .changed_at = NEVER,
				     .cleared_at = NEVER };
	profile_init(&profile, &(struct profile_options){ .size = "40x4" }, &ignored);
	module_init(&lcd->module, &profile, profile.timing.nominal_khz, false);
	lcd->whole = present_picture(lcd);
}

/* Whether each cell is blank, or as it was. */
static bool adds_nothing(const uint8_t *cells, const uint8_t *old, int count)
{
	for (int i = 0; i < count; i++)
		if (cells[i] != ' ' && (!old || cells[i] != old[i]))
			return false;
	return true;
}

/* With NULL for old, it says whether there is any text. */
static bool has_new_text(const struct virtual_lcd_picture *picture,
			 const struct virtual_lcd_picture *old)
{
	for (int i = 0; i < CONTROLLERS_MAX; i++)
		if (picture->controllers[i].on &&
		    !adds_nothing(picture->controllers[i].ddram,
				  old ? old->controllers[i].ddram : NULL, DDRAM_SIZE))
			return true;
	return false;
}

/* Whether all that has happened is a Clear, and perhaps a part of the same text again. */
static bool is_only_cleared(const struct virtual_lcd *lcd,
			    const struct virtual_lcd_picture *picture)
{
	if (lcd->cleared_at == NEVER || has_new_text(picture, &lcd->whole))
		return false;
	return !has_new_text(picture, NULL) || has_new_text(&lcd->whole, picture);
}

static void take_whole(struct virtual_lcd *lcd, const struct virtual_lcd_picture *picture)
{
	lcd->whole = *picture;
	lcd->has_news = true;
	lcd->changed_at = lcd->cleared_at = NEVER;
}

static void keep_unwritten_rows(uint8_t *line, const uint8_t *old_line, int width)
{
	for (int x = 0; x < LINE_LENGTH; x += width) {
		int count = MIN(width, LINE_LENGTH - x);

		if (adds_nothing(line + x, old_line + x, count))
			memcpy(line + x, old_line + x, (size_t)count);
	}
}

/* The program is still writing. After a Clear, a row that it has not come to stays as it was. */
static void take_unfinished(struct virtual_lcd *lcd, struct virtual_lcd_picture *picture,
			    int64_t now)
{
	int64_t cleared_at = lcd->cleared_at;

	if (cleared_at == NEVER || now >= cleared_at + REWRITING_MAX) {
		take_whole(lcd, picture);
		return;
	}
	for (int i = 0; i < CONTROLLERS_MAX; i++)
		for (int line = 0; line <= SECOND_LINE; line += SECOND_LINE)
			keep_unwritten_rows(picture->controllers[i].ddram + line,
					    lcd->whole.controllers[i].ddram + line, lcd->width);
	take_whole(lcd, picture);
	lcd->cleared_at = cleared_at;
}

static bool begins_instruction(unsigned old_pins, unsigned pins)
{
	return pins & ~old_pins & (PIN_E | PIN_E2) && !(pins & (PIN_RS | PIN_RW));
}

static void write_byte(struct virtual_lcd *lcd, uint8_t byte, int64_t now)
{
	struct virtual_lcd_picture before = present_picture(lcd);
	unsigned pins = i2c_pinmap_read(&lcd->pins, byte), clears = lcd->module.clears;

	/* Between two texts, no number is half written. */
	if (now - SOON >= lcd->changed_at && begins_instruction(lcd->module.pins, pins))
		take_unfinished(lcd, &before, now);
	lcd->port = byte;
	lcd->module_time += MODULE_STEP;
	module_drive(&lcd->module, pins, lcd->module_time);
	if (lcd->module.clears != clears) {
		if (has_new_text(&before, NULL))
			take_whole(lcd, &before);
		lcd->cleared_at = MIN(lcd->cleared_at, now);
	}

	struct virtual_lcd_picture after = present_picture(lcd);
	if (lcd->changed_at == NEVER || is_only_cleared(lcd, &after))
		lcd->changed_at = now;
}

void virtual_lcd_write(struct virtual_lcd *lcd, const uint8_t *bytes, size_t count, int64_t now)
{
	/* The module starts out blank, as after a Clear. */
	if (count && !lcd->written_at)
		lcd->cleared_at = now;
	for (size_t i = 0; i < count; i++) {
		write_byte(lcd, bytes[i], now);
		lcd->written_at = now;
	}
}

/* A pin that was written high is only pulled up, so the controller can pull it low. */
uint8_t virtual_lcd_read(struct virtual_lcd *lcd)
{
	lcd->module_time += MODULE_STEP;

	unsigned low = ~module_sample(&lcd->module, lcd->module_time) & PIN_DATA_HIGH;
	return (uint8_t)(lcd->port & ~pin_port_wire(lcd->pins.wiring, low));
}

int64_t virtual_lcd_update(struct virtual_lcd *lcd, int64_t now)
{
	if (lcd->changed_at == NEVER)
		return NEVER;

	struct virtual_lcd_picture picture = present_picture(lcd);
	bool only_cleared = is_only_cleared(lcd, &picture);
	int64_t paused = lcd->written_at + (only_cleared ? PAUSE_AFTER_CLEAR : PAUSE);
	int64_t overdue = only_cleared ? lcd->cleared_at + REWRITING_MAX : lcd->changed_at + LATEST;

	if (now < MIN(paused, overdue))
		return MIN(paused, overdue);
	if (now >= paused)
		take_whole(lcd, &picture);
	else
		take_unfinished(lcd, &picture, now);
	if (lcd->cleared_at == NEVER)
		return NEVER;
	/* The rows that were kept are still to be put right. */
	lcd->changed_at = now;
	return now + PAUSE;
}

void virtual_lcd_finish(struct virtual_lcd *lcd)
{
	struct virtual_lcd_picture picture = present_picture(lcd);

	if (lcd->changed_at != NEVER)
		take_whole(lcd, &picture);
}
