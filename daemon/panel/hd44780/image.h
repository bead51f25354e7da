/* What we believe a controller holds. */
#pragma once

#include "daemon/panel/glyphs.h"
#include "daemon/panel/hd44780/address_map.h"

/* Any of these but the shift may be UNKNOWN. */
struct image {
	int16_t memory[ADDRESSES];
	int address;
	int shift; /* to the left, below the ring's length */
	int control;
	bool rs_high; /* the last instruction was data */
};

void image_forget_memory(struct image *image);

/* Follows one of the instructions that the planner uses. */
void image_apply(struct image *image, const struct address_map *map,
		 struct instruction instruction);

/* The slots that a visible cell shows, a bit for each. */
unsigned image_visible_slots(const struct image *image, const struct address_map *map);

void image_read_slots(const struct image *image, const struct address_map *map,
		      struct slot_contents *contents);

/* The display control instruction that a picture needs. */
int image_control_for(const struct picture *picture);
