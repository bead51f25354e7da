/*
 * Where a controller keeps what. An address here is the instruction that selects it, so CGRAM is
 * 0x40 to 0x7f and DDRAM is 0x80 to 0xff, and one piece of code can write either.
 */
#pragma once

#include "daemon/panel/hd44780/instruction.h"
#include "daemon/panel/profile/profile.h"

enum { ADDRESSES = 256, VISIBLE_MAX = 80, UNKNOWN = -1 };

struct address_map {
	int ring;	   /* the cells that a display shift turns; 0 if it is not used */
	int visible_count; /* the controller's rows, one after the other */
	uint8_t visible[VISIBLE_MAX]; /* their addresses while nothing is shifted */
	int16_t next[ADDRESSES];      /* where a write leaves the address counter, or UNKNOWN */
	bool in_use[ADDRESSES];	      /* the DDRAM that is visible, or can be shifted into view */
};

void address_map_init(struct address_map *map, const struct profile *profile, bool may_shift);

/* The address that shows in the place of a DDRAM address, after so many shifts to the left. */
int address_map_shifted(const struct address_map *map, int address, int shift);
