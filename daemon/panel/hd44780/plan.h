/* A list of instructions under construction, with its cost and the image that it leads to. */
#pragma once

#include "daemon/panel/hd44780/image.h"

/* In nanoseconds of the link's time. */
struct costs {
	int command, data;
	int rs_change; /* between a command and data, either way */
	int home, clear;
};

/* Twice through both memories with an address for each byte, and half a ring of shifts. */
enum { PLAN_MAX = 2 * 2 * (VISIBLE_MAX + SLOTS * CELL_HEIGHT) + 48 };

struct plan {
	const struct address_map *map;
	const struct costs *costs;
	struct image image;
	int first_cell; /* the lowest address in DDRAM that it changes; ADDRESSES for none */
	int64_t cost;
	int count;
	struct instruction instructions[PLAN_MAX];
};

/* The bytes that memory is to hold; UNKNOWN where it does not matter. */
struct target {
	int16_t memory[ADDRESSES];
};

void target_init(struct target *target);

void plan_init(struct plan *plan, const struct address_map *map, const struct costs *costs,
	       const struct image *image);
void plan_command(struct plan *plan, int byte);

/* Writes the bytes that differ, in rising order of address from first, and then those below it. */
void plan_write(struct plan *plan, const struct target *target, int first);

/* Turns the display to a shift, the shorter way round. */
void plan_shift(struct plan *plan, int shift);

/* How many instructions plan_shift() takes from one shift to another. */
int plan_shift_distance(const struct address_map *map, int from, int to);
