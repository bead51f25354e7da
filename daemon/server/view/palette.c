#include "daemon/server/view/palette.h"

/* In thousandths. With the contrast set right, a dot that is off still shows faintly. */
enum { UNLIT_DOT = 90 };

/* A view stays readable at any level, and on a blue light too. */
enum { FAINTEST = 400, PALENESS = 400, PALE_GREY = 0xd8d8d8 };

/* So many thousandths of the way from one colour to another. */
static uint32_t mix(uint32_t from, uint32_t to, int share)
{
	uint32_t mixed = 0;

	for (int channel = 0; channel < 3; channel++) {
		int value = levels_channel(from, channel) * (LEVEL_MAX - share) +
			    levels_channel(to, channel) * share;

		mixed = mixed << 8 | (uint32_t)(value / LEVEL_MAX);
	}
	return mixed;
}

struct palette palette_of(const struct glass *glass)
{
	const struct level_support *support = &glass->level_support;
	const struct levels *levels = &glass->levels;
	struct palette palette = { .lit_dot = glass->colours.dot };
	int brightness = levels->lit ? LEVEL_MAX : 0;
	uint32_t light = glass->colours.lit;

	if (support->has_brightness)
		brightness = levels->brightness;
	if (support->has_colour)
		light = mix(levels->colour, PALE_GREY, PALENESS);
	palette.ground = mix(glass->colours.unlit, light, brightness);

	/* An OLED has no backlight: its dots dim. With too little contrast, any dots fade. */
	if (support->has_brightness && glass->colours.lit == glass->colours.unlit)
		palette.lit_dot = mix(palette.ground, palette.lit_dot, MAX(brightness, FAINTEST));
	if (support->has_contrast && levels->contrast < support->usual_contrast)
		palette.lit_dot =
			mix(palette.ground, palette.lit_dot,
			    MAX(levels->contrast * LEVEL_MAX / support->usual_contrast, FAINTEST));
	palette.unlit_dot = mix(palette.ground, palette.lit_dot, UNLIT_DOT);
	return palette;
}
