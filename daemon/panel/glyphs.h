/* Turns cells into codes: the ROM's where it can, and else a share of the eight CGRAM slots. */
#pragma once

#include "daemon/hd44780/image.h"
#include "daemon/text/alphabet.h"

/* When each slot was last needed, so that the stalest is reloaded first. Starts out zeroed. */
struct slot_history {
	uint64_t frame, last_used[SLOTS];
	struct alphabet_history words;
};

/* The picture for one controller, given what its image holds. */
void glyphs_assign(struct picture *picture, const struct canvas *canvas,
		   const struct profile *profile, int controller, const struct layout *layout,
		   const struct image *image, struct slot_history *history);
