/* What a display is told beside its picture: light, contrast and outputs. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { LEVEL_MAX = 1000, COLOUR_WHITE = 0xffffff };

/* It has no padding, so memcmp() compares two. */
struct levels {
	int lit;	  /* 0 or 1: all that a backlight on a switch needs */
	int brightness;	  /* to LEVEL_MAX; while not lit, that of a backlight that is "off" */
	int contrast;	  /* to LEVEL_MAX */
	uint32_t colour;  /* 0xRRGGBB */
	uint32_t outputs; /* the lines of the protocol's output command */
};

/* Bits that name the members of struct levels. */
enum {
	LEVELS_LIT = 1 << 0,
	LEVELS_BRIGHTNESS = 1 << 1,
	LEVELS_CONTRAST = 1 << 2,
	LEVELS_COLOUR = 1 << 3,
	LEVELS_OUTPUTS = 1 << 4,
	LEVELS_ALL = (1 << 5) - 1,
};

static inline unsigned levels_differences(const struct levels *a, const struct levels *b)
{
	unsigned which = 0;

	if (a->lit != b->lit)
		which |= LEVELS_LIT;
	if (a->brightness != b->brightness)
		which |= LEVELS_BRIGHTNESS;
	if (a->contrast != b->contrast)
		which |= LEVELS_CONTRAST;
	if (a->colour != b->colour)
		which |= LEVELS_COLOUR;
	if (a->outputs != b->outputs)
		which |= LEVELS_OUTPUTS;
	return which;
}

/* Which levels a device has, beyond on and off. */
struct level_support {
	bool has_brightness, has_contrast, has_colour;
	bool has_switch;    /* a brightness of 0 is reached by it, and so is not stored */
	unsigned in_eeprom; /* the levels of which each change is stored, which wears that out */
	int usual_contrast;
	int light_hours; /* the life of a backlight that burns out soon; else 0 */
};

/* Blinking would use up an EEPROM's 100,000 writes in about a day. */
static inline bool levels_may_blink(const struct level_support *support)
{
	return !(support->in_eeprom & LEVELS_BRIGHTNESS);
}

/* A level on a device's own scale, from 0 to its highest. Only 0 becomes 0. */
static inline uint8_t levels_scale(int level, int highest)
{
	int scaled = level * highest / LEVEL_MAX;

	return (uint8_t)(level && !scaled ? 1 : scaled);
}

/* Red (0), green (1) or blue (2), from 0 to 255. */
static inline int levels_channel(uint32_t colour, int channel)
{
	return (int)(colour >> (16 - 8 * channel) & 0xff);
}
