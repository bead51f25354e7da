/* The colours of the glass, as 0xRRGGBB. */
#pragma once

#include "daemon/panel/glass.h"

struct palette {
	uint32_t ground, unlit_dot, lit_dot;
};

struct palette palette_of(const struct glass *glass);
