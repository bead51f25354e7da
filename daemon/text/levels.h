/* What a display is told beside its picture. It has no padding, so memcmp() compares two. */
#pragma once

#include "common/macros.h"

enum { LEVEL_MAX = 1000 };

struct levels {
	int lit;	  /* 0 or 1: all that a backlight on a switch needs */
	int brightness;	  /* to LEVEL_MAX; while not lit, that of a backlight that is "off" */
	int contrast;	  /* to LEVEL_MAX */
	uint32_t outputs; /* the lines of the protocol's output command */
};
