#include "daemon/panel/hd44780/plan.h"

#include <assert.h>
#include <stdlib.h>

void target_init(struct target *target)
{
	for (int address = 0; address < ADDRESSES; address++)
		target->memory[address] = UNKNOWN;
}

void plan_init(struct plan *plan, const struct address_map *map, const struct costs *costs,
	       const struct image *image)
{
	plan->map = map;
	plan->costs = costs;
	plan->image = *image;
	plan->first_cell = ADDRESSES;
	plan->cost = 0;
	plan->count = 0;
}

static void append(struct plan *plan, struct instruction instruction, int cost)
{
	assert(plan->count < PLAN_MAX);
	plan->instructions[plan->count++] = instruction;
	plan->cost += cost;
	if (instruction.is_data != plan->image.rs_high)
		plan->cost += plan->costs->rs_change;
	image_apply(&plan->image, plan->map, instruction);
}

void plan_command(struct plan *plan, int byte)
{
	int cost = plan->costs->command;

	if (byte == OP_CLEAR)
		cost = plan->costs->clear;
	else if (byte == OP_HOME)
		cost = plan->costs->home;
	append(plan, (struct instruction){ false, (uint8_t)byte }, cost);
}

/* Writes at the address counter: what the target has there, or else what is there already. */
static void write_here(struct plan *plan, const struct target *target)
{
	int byte = target->memory[plan->image.address];

	if (byte == UNKNOWN)
		byte = plan->image.memory[plan->image.address];
	append(plan, (struct instruction){ true, (uint8_t)(byte == UNKNOWN ? ' ' : byte) },
	       plan->costs->data);
}

/* Whether writing over the cells between the counter and an address costs less than a jump. */
static bool is_cheaper_to_overwrite(const struct plan *plan, int address)
{
	const struct costs *costs = plan->costs;
	int saving = costs->command + (plan->image.rs_high ? 2 * costs->rs_change : 0);

	for (int at = plan->image.address; at != UNKNOWN && saving > 0; at = plan->map->next[at]) {
		if (at == address)
			return true;
		saving -= costs->data;
	}
	return false;
}

void plan_write(struct plan *plan, const struct target *target, int first)
{
	for (int i = 0; i < ADDRESSES; i++) {
		int address = (first + i) % ADDRESSES;

		if (target->memory[address] == UNKNOWN ||
		    target->memory[address] == plan->image.memory[address])
			continue;
		if (address >= OP_DDRAM)
			plan->first_cell = MIN(plan->first_cell, address);
		if (!is_cheaper_to_overwrite(plan, address))
			plan_command(plan, address);
		while (plan->image.address != address)
			write_here(plan, target);
		write_here(plan, target);
	}
}

int plan_shift_distance(const struct address_map *map, int from, int to)
{
	return MIN(abs(to - from), map->ring - abs(to - from));
}

void plan_shift(struct plan *plan, int shift)
{
	int ring = plan->map->ring;

	while (plan->image.shift != shift) {
		int leftward = (shift - plan->image.shift + ring) % ring;

		plan_command(plan,
			     OP_SHIFT | SHIFT_DISPLAY | (leftward > ring / 2 ? SHIFT_RIGHT : 0));
	}
}
