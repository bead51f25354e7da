/*
 * Turns cells into codes: the ROM's where it can, and else a share of the display's glyph slots.
 *
 * No slot belongs to anyone. For each frame, every bitmap that the cells want becomes a request,
 * and the most important requests get the slots. The rest show a fallback character. A bitmap that
 * is loaded already stays in its slot. The display owns the slots' contents and loads them; this
 * file only keeps when each was last used, to choose which to load anew.
 */
#pragma once

#include "daemon/text/alphabet.h"

enum { SLOTS = 8, NO_CURSOR = -1 };

/* Codes from first to last. Zeroed, it has none that a ROM has. */
struct code_range {
	uint8_t first, last;
};

/* What a display can show. */
struct charset {
	enum rom rom;
	int slots;	    /* from 0 to SLOTS; a slot's code is its number */
	bool block_in_slot; /* the ROM is only assumed, so its full block is the second choice */
	struct code_range
		unusable_codes[2]; /* of the ROM, which the device would take for commands */
};

/* What the slots hold now. The masks have a bit for each slot. */
struct slot_contents {
	struct bitmap glyphs[SLOTS];
	unsigned known, visible;
};

/* Starts out zeroed. */
struct slot_history {
	uint64_t frame, last_used[SLOTS];
	struct alphabet_history words;
};

/* Some rows of a canvas, as codes. */
struct picture {
	int top, rows; /* which rows: set these before glyphs_assign() */
	uint8_t codes[CANVAS_HEIGHT_MAX * CANVAS_WIDTH_MAX]; /* row after row */
	struct bitmap glyphs[SLOTS];
	unsigned slots_used; /* a bit for each */
	enum cursor cursor_style;
	int cursor;   /* an index into codes, or NO_CURSOR */
	bool is_dark; /* set by the display, for an OLED whose "backlight" is off */
};

/* Whether a code shows one of these slots, which have a bit each. */
static inline bool glyphs_code_is_among(int code, unsigned slots)
{
	return code >= 0 && code < SLOTS && slots >> code & 1;
}

/*
 * The slots that must be loaded for a picture. No cell may show a slot while it changes, so load
 * the hidden ones, take the visible ones off the glass, and then load those.
 */
struct slot_swap {
	unsigned hidden, visible;
};

struct slot_swap glyphs_plan_swap(const struct picture *picture,
				  const struct slot_contents *contents);

/* For a cell that shows one of those slots: its new code or, if that must wait too, a blank. */
static inline int glyphs_code_during_swap(int new_code, struct slot_swap swap)
{
	return glyphs_code_is_among(new_code, swap.visible) ? ' ' : new_code;
}

void glyphs_assign(struct picture *picture, const struct canvas *canvas,
		   const struct charset *charset, const struct slot_contents *contents,
		   struct slot_history *history);
