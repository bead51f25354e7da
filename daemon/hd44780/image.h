/* What we believe a controller holds, and what we want it to show. */
#pragma once

#include "daemon/hd44780/layout.h"
#include "daemon/text/font.h"

/* Any of these but the shift may be UNKNOWN. */
struct image {
	int16_t memory[ADDRESSES];
	int address;
	int shift; /* to the left, below the ring's length */
	int control;
	bool rs_high; /* the last instruction was data */
};

/* One controller's share of a canvas, as codes. */
struct picture {
	uint8_t codes[VISIBLE_MAX]; /* in the order of layout.visible */
	struct bitmap glyphs[SLOTS];
	unsigned slots_used; /* a bit for each */
	int control;	     /* the display control instruction */
	int cursor;	     /* an index into codes, or UNKNOWN for none */
};

/* Nothing is known, but that Home was the last instruction. */
void image_forget(struct image *image);

/* Follows one of the instructions that the planner uses. */
void image_apply(struct image *image, const struct layout *layout, struct instruction instruction);

bool image_holds_glyph(const struct image *image, int slot, const struct bitmap *glyph);

/* The slots that a visible cell shows, a bit for each. */
unsigned image_visible_slots(const struct image *image, const struct layout *layout);
