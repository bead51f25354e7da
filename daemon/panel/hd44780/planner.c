#include "daemon/panel/hd44780/planner.h"

/* How the display gets to its shift. Shifts come last, so that new cells are written unseen. */
enum route { ROUTE_DIRECT, ROUTE_CLEAR, ROUTE_HOME_FIRST, ROUTE_HOME_LAST, ROUTES };

/* Cells are written in rising order of address, but for what these bits ask. */
enum { ORDER_FROM_COUNTER = 1, ORDER_TO_CURSOR = 2, ORDERS = 4 };

static void target_cells(struct target *target, const struct address_map *map,
			 const struct picture *picture, int shift)
{
	target_init(target);
	for (int i = 0; i < map->visible_count; i++)
		target->memory[address_map_shifted(map, map->visible[i], shift)] =
			picture->codes[i];
}

static void load_slots(struct plan *plan, const struct picture *picture, unsigned slots)
{
	struct target target;

	if (!slots)
		return;
	target_init(&target);
	for (int row = 0; row < SLOTS * CELL_HEIGHT; row++)
		if (slots >> row / CELL_HEIGHT & 1)
			target.memory[OP_CGRAM + row] =
				picture->glyphs[row / CELL_HEIGHT].rows[row % CELL_HEIGHT];
	plan_write(plan, &target, 0);
}

static void remove_slots_from_glass(struct plan *plan, const struct picture *picture,
				    struct slot_swap swap)
{
	struct target target;

	target_cells(&target, plan->map, picture, plan->image.shift);
	for (int address = OP_DDRAM; address < ADDRESSES; address++) {
		if (glyphs_code_is_among(plan->image.memory[address], swap.visible))
			target.memory[address] =
				(int16_t)glyphs_code_during_swap(target.memory[address], swap);
		else
			target.memory[address] = UNKNOWN;
	}
	plan_write(plan, &target, 0);
}

static void load_glyphs(struct plan *plan, const struct picture *picture)
{
	struct slot_contents contents;

	if (!picture->slots_used)
		return;
	image_read_slots(&plan->image, plan->map, &contents);

	struct slot_swap swap = glyphs_plan_swap(picture, &contents);
	load_slots(plan, picture, swap.hidden);
	if (swap.visible)
		remove_slots_from_glass(plan, picture, swap);
	load_slots(plan, picture, swap.visible);
}

static int cursor_address(const struct address_map *map, const struct picture *picture, int shift)
{
	return address_map_shifted(map, map->visible[picture->cursor], shift);
}

static void place_cursor(struct plan *plan, const struct picture *picture)
{
	if (picture->cursor != NO_CURSOR) {
		int address = cursor_address(plan->map, picture, plan->image.shift);

		if (plan->image.address != address)
			plan_command(plan, address);
	}
	if (plan->image.control != image_control_for(picture))
		plan_command(plan, image_control_for(picture));
}

/* What a route costs at the very least; most are dropped on this alone. */
static int64_t least_cost(const struct plan *start, const struct picture *picture, enum route route,
			  int shift, int64_t enough)
{
	const struct address_map *map = start->map;
	const struct costs *costs = start->costs;
	int from = route == ROUTE_DIRECT ? start->image.shift : 0;
	int64_t cost =
		start->cost + (int64_t)plan_shift_distance(map, from, shift) * costs->command;

	if (route != ROUTE_DIRECT)
		cost += route == ROUTE_CLEAR ? costs->clear : costs->home;
	for (int i = 0; i < map->visible_count && cost < enough; i++) {
		int address = address_map_shifted(map, map->visible[i], shift);
		int held = route == ROUTE_CLEAR ? ' ' : start->image.memory[address];

		if (held != picture->codes[i])
			cost += costs->data;
	}
	return cost;
}

/* Leaves out the changed cells just before the cursor: written last, they place it for nothing. */
static void defer_cells_before_cursor(struct target *target, const struct plan *plan,
				      const struct picture *picture, int shift)
{
	const struct address_map *map = plan->map;
	int address = cursor_address(map, picture, shift);

	for (int before = address - 1; before >= OP_DDRAM; before--) {
		if (map->next[before] != address)
			continue;
		if (target->memory[before] == UNKNOWN ||
		    target->memory[before] == plan->image.memory[before])
			break;
		target->memory[before] = UNKNOWN;
		address = before;
	}
}

static void take_route(struct plan *plan, const struct picture *picture, enum route route,
		       int shift, int order)
{
	struct target target;

	if (route == ROUTE_CLEAR || route == ROUTE_HOME_FIRST)
		plan_command(plan, route == ROUTE_CLEAR ? OP_CLEAR : OP_HOME);
	target_cells(&target, plan->map, picture, shift);
	int first = order & ORDER_FROM_COUNTER ? MAX(plan->image.address, 0) : 0;
	if (order & ORDER_TO_CURSOR) {
		struct target early = target;

		defer_cells_before_cursor(&early, plan, picture, shift);
		plan_write(plan, &early, first);
	}
	plan_write(plan, &target, first);
	if (route == ROUTE_HOME_LAST)
		plan_command(plan, OP_HOME);
	planner_restore_view(plan, picture, shift);
}

void planner_cheapest(struct plan *plan, const struct picture *picture)
{
	load_glyphs(plan, picture);

	const struct plan start = *plan;
	int shifts = MAX(plan->map->ring, 1);
	int orders = picture->cursor == NO_CURSOR ? ORDER_TO_CURSOR : ORDERS;
	/*
	 * Home sweeps hidden cells into view, and those may name a slot that was just reloaded. On
	 * a display that is never shifted it has no use.
	 */
	int routes = start.count || !plan->map->ring ? ROUTE_HOME_FIRST : ROUTES;

	plan->cost = INT64_MAX;
	for (int route = ROUTE_DIRECT; route < routes; route++) {
		for (int i = 0; i < shifts; i++) {
			int shift = (start.image.shift + i) % shifts;

			if (least_cost(&start, picture, route, shift, plan->cost) >= plan->cost)
				continue;
			for (int order = 0; order < orders; order++) {
				struct plan candidate = start;

				take_route(&candidate, picture, route, shift, order);
				if (candidate.cost < plan->cost)
					*plan = candidate;
			}
		}
	}
}

void planner_anticipate(struct plan *plan, const struct picture *picture)
{
	if (picture->cursor == NO_CURSOR && plan->first_cell < ADDRESSES &&
	    plan->image.address != plan->first_cell)
		plan_command(plan, plan->first_cell);
}

void planner_restore_view(struct plan *plan, const struct picture *picture, int shift)
{
	plan_shift(plan, shift);
	place_cursor(plan, picture);
}

void planner_rewrite(struct plan *plan, const struct picture *picture)
{
	struct target target;

	target_cells(&target, plan->map, picture, plan->image.shift);
	plan_write(plan, &target, 0);
	load_slots(plan, picture, picture->slots_used);
	for (int address = OP_DDRAM; address < ADDRESSES; address++)
		if (plan->map->in_use[address] && target.memory[address] == UNKNOWN)
			target.memory[address] = ' ';
	plan_write(plan, &target, 0);
	place_cursor(plan, picture);
}
