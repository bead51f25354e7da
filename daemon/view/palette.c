#include "daemon/view/palette.h"

/* With the contrast set right, a dot that is off still shows faintly. */
enum { UNLIT_DOT_PERCENT = 9 };

struct palette palette_of(const struct glass *glass)
{
	struct palette palette = { .ground = glass->backlight ? glass->colours.lit
							      : glass->colours.unlit,
				   .lit_dot = glass->colours.dot };

	for (int shift = 0; shift < 24; shift += 8) {
		uint32_t ground = palette.ground >> shift & 0xff,
			 dot = palette.lit_dot >> shift & 0xff;

		palette.unlit_dot |=
			(ground * (100 - UNLIT_DOT_PERCENT) + dot * UNLIT_DOT_PERCENT) / 100
			<< shift;
	}
	return palette;
}
