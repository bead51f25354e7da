/*
 * What a program sends its backpack under "lcdmux run". The first byte picks the panel. The rest
 * are pairs: what to do, with the pause before it in its high bits, and a byte.
 */
#include <string.h>

#include "common/words.h"
#include "daemon/base/log.h"
#include "tests/fuzz/script.h"
#include "tests/support/mirrored.h"

enum { RS = 0x01, E = 0x04, LIGHT = 0x08 };
enum action { ACTION_INSTRUCTION, ACTION_DATA, ACTION_PINS, ACTION_READ, ACTIONS };

static const char *const files[] = {
	"",
	"[panel]\nsize = 20x4\nrom = a02",
	"[panel]\nsize = 16x1",
	"[panel]\nsize = 40x4",
	"[panel]\nsize = 8x2\nrom = basic",
	"[screens]\nencoding = raw",
};

static void act(struct virtual_lcd *lcd, enum action action, uint8_t byte, int64_t now)
{
	uint8_t rest = action == ACTION_DATA ? LIGHT | RS : LIGHT;
	uint8_t high = rest | (byte & 0xf0), low = rest | (uint8_t)(byte << 4);

	if (action == ACTION_READ)
		PROMISE(!(virtual_lcd_read(lcd) & ~lcd->port));
	else if (action == ACTION_PINS)
		virtual_lcd_write(lcd, &byte, 1, now);
	else
		virtual_lcd_write(lcd, (uint8_t[]){ high | E, high, low | E, low }, 4, now);
}

/* The daemon has refused nothing, or mirrored_show() would not have returned. */
static void check(struct mirrored *mirrored)
{
	static const char *const verbs[] = { "screen_add", "screen_set", "widget_add",
					     "widget_set", "glyph_set",	 NULL };
	const struct simulation *simulation = mirrored->simulation;
	int rows = 0;

	for (char *rest = mirrored->sent; *rest;) {
		char *line = strsep(&rest, "\n");
		const char *verb = strsep(&line, " ");

		PROMISE(words_find(verbs, verb) >= 0);
		rows += strcmp(verb, "widget_set") == 0;
	}
	PROMISE(rows == 0 || rows == simulation->profile.height);
	simulation_wait(mirrored->simulation, 0);

	/* The views print this text. The second test finds the C1 controls. */
	for (const char *at = simulation_picture(mirrored->simulation); *at; at++) {
		PROMISE((uint8_t)*at >= ' ' && *at != 0x7f);
		PROMISE((uint8_t)at[0] != 0xc2 || (uint8_t)at[1] >= 0xa0);
	}
}

static void show_news(struct mirrored *mirrored, struct virtual_lcd *lcd)
{
	if (!lcd->has_news)
		return;
	lcd->has_news = false;
	mirrored_show(mirrored, &lcd->whole);
	check(mirrored);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
	static struct mirrored mirrored;
	struct virtual_lcd lcd;
	struct i2c_pinmap pins;
	struct error error;
	int64_t now = SECOND;

	if (!count)
		return 0;
	log_configure(LEVEL_FATAL, false, false);
	mirrored_init(&mirrored, simulation_create(files[bytes[0] % COUNT(files)]));
	PROMISE(i2c_pinmap_parse(&pins, "common", &error));
	virtual_lcd_init(&lcd, &pins);
	lcd.width = mirrored.facts.profile.width;
	for (size_t at = 1; at + 1 < count; at += 2) {
		now += 2 * MILLISECOND * (bytes[at] & 0xf0);
		PROMISE(virtual_lcd_update(&lcd, now) > now);
		show_news(&mirrored, &lcd);
		act(&lcd, (enum action)(bytes[at] % ACTIONS), bytes[at + 1], now);
	}

	/* Once the program is quiet, its picture shows, and nothing is left to wake us. */
	PROMISE(virtual_lcd_update(&lcd, now + SECOND) == NEVER);
	PROMISE(!memcmp(lcd.whole.controllers->ddram, lcd.module.controllers->ddram, DDRAM_SIZE));
	show_news(&mirrored, &lcd);
	mirrored_finish(&mirrored);
	simulation_destroy(mirrored.simulation);
	return 0;
}
