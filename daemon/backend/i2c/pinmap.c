#include "daemon/backend/i2c/pinmap.h"

#include <string.h>
#include <strings.h>

#include "common/words.h"
#include "daemon/panel/hd44780/pin_port.h"

static const struct {
	const char *name, *pins;
	bool backlight_active_low;
} backpacks[] = {
	{ "common", "rs=0 rw=1 e=2 bl=3 d4=4 d5=5 d6=6 d7=7", false },
	{ "lcm1602", "rs=0 rw=1 e=2 bl=3 d4=4 d5=5 d6=6 d7=7", true },
	{ "mjkdz", "d4=0 d5=1 d6=2 d7=3 e=4 rw=5 rs=6 bl=7", true },
	{ "lcdproc", "d4=0 d5=1 d6=2 d7=3 rs=4 rw=5 e=6 bl=7", true },
	{ "adafruit", "rs=1 e=2 d4=3 d5=4 d6=5 d7=6 bl=7", false },
};

/* In the order of the pins, from DB4 on. */
static const char *const signals[] = { "d4", "d5", "d6", "d7", "rs", "rw", "e", "e2", "bl", NULL };
enum { FIRST_SIGNAL = 4, REQUIRED = PIN_DATA_HIGH | PIN_RS | PIN_E };

bool i2c_pinmap_parse(struct i2c_pinmap *map, const char *text, struct error *error)
{
	unsigned given = 0;
	char word[16];

	*map = (struct i2c_pinmap){ 0 };
	for (int i = 0; i < COUNT(backpacks); i++) {
		if (strcasecmp(text, backpacks[i].name) == 0) {
			text = backpacks[i].pins;
			map->backlight_active_low = backpacks[i].backlight_active_low;
		}
	}
	while (setting_next_word(&text, word, sizeof word)) {
		char *number = word;
		int signal = words_find(signals, strsep(&number, "="));
		int64_t bit;

		if (signal < 0 || !number || !words_number(number, 10, 0, 7, &bit))
			return fail(error, "it must be common, lcm1602, mjkdz, lcdproc or "
					   "adafruit, or else a bit from 0 to 7 for each signal, "
					   "as in \"rs=0 rw=1 e=2 bl=3 d4=4 d5=5 d6=6 d7=7\"");
		if (pin_port_wire(map->wiring, given) >> bit & 1)
			return fail(error, "bit %d is given to two signals", (int)bit);
		map->wiring[FIRST_SIGNAL + signal] = (uint16_t)(1 << bit);
		given |= 1U << (FIRST_SIGNAL + signal);
	}
	if ((given & REQUIRED) != REQUIRED)
		return fail(error, "rs, e and d4 to d7 each need a bit");
	return true;
}

const char *i2c_pinmap_find_name(const struct i2c_pinmap *map)
{
	struct i2c_pinmap known;
	struct error ignored;

	for (int i = 0; i < COUNT(backpacks); i++) {
		i2c_pinmap_parse(&known, backpacks[i].name, &ignored);
		if (memcmp(known.wiring, map->wiring, sizeof known.wiring) == 0 &&
		    known.backlight_active_low == map->backlight_active_low)
			return backpacks[i].name;
	}
	return NULL;
}

unsigned i2c_pinmap_read(const struct i2c_pinmap *map, uint8_t byte)
{
	unsigned pins = 0;

	for (int pin = 0; pin < PIN_COUNT; pin++)
		if (byte & map->wiring[pin])
			pins |= 1U << pin;
	return pins;
}
