#include "daemon/panel/addressed/addressed.h"

#include <stdlib.h>
#include <string.h>

static int cell_count(const struct addressed *device)
{
	return device->profile->width * device->profile->height;
}

/* Each gap between two changed cells is either written over or jumped, whatever the others do. */
int addressed_find_runs(struct run runs[CANVAS_WIDTH_MAX], const int16_t *shown,
			const int16_t *wanted, int width, int position,
			const struct run_costs *costs)
{
	int count = 0;

	for (int x = 0; x < width; x++) {
		if (shown[x] == wanted[x])
			continue;
		if (costs->by_whole_rows) {
			runs[0] = (struct run){ 0, width };
			return 1;
		}

		struct run *last = count ? &runs[count - 1] : NULL;
		bool position_is_near =
			position != COLUMN_UNKNOWN && position <= x && x - position < costs->start;
		if (last && x - (last->x + last->count) <= costs->start)
			last->count = x + 1 - last->x;
		else if (!last && position_is_near)
			runs[count++] = (struct run){ position, x + 1 - position };
		else
			runs[count++] = (struct run){ x, 1 };
	}
	return count;
}

static void move_to(struct addressed *device, int cell)
{
	if (device->position == cell)
		return;
	device->ops->move(device, cell % device->profile->width, cell / device->profile->width);
	device->display.counts.writes++;
	device->position = cell;
}

static void write_run(struct addressed *device, int y, struct run run, const int16_t *wanted)
{
	int width = device->profile->width, first = y * width + run.x;
	uint8_t codes[CANVAS_WIDTH_MAX];

	for (int i = 0; i < run.count; i++) {
		codes[i] = (uint8_t)(wanted[first + i] == CODE_UNKNOWN ? ' ' : wanted[first + i]);
		device->shown[first + i] = codes[i];
	}
	if (device->costs.has_position) {
		move_to(device, first);
		/* Devices differ in where the end of a row leads. */
		device->position = run.x + run.count < width ? first + run.count : NO_CURSOR;
	}
	device->ops->write(device, run.x, y, codes, run.count);
	device->display.counts.writes += (uint64_t)run.count;
}

static void write_cells(struct addressed *device, const int16_t *wanted)
{
	int width = device->profile->width;
	struct run runs[CANVAS_WIDTH_MAX];

	for (int y = 0, first = 0; y < device->profile->height; y++, first += width) {
		int column = COLUMN_UNKNOWN;

		if (device->costs.has_position && device->position >= first &&
		    device->position < first + width)
			column = device->position - first;

		int count = addressed_find_runs(runs, device->shown + first, wanted + first, width,
						column, &device->costs);
		for (int i = 0; i < count; i++)
			write_run(device, y, runs[i], wanted);
	}
}

static void write_picture(struct addressed *device)
{
	int16_t wanted[CELLS_MAX];

	for (int cell = 0; cell < CELLS_MAX; cell++)
		wanted[cell] = device->picture.codes[cell];
	write_cells(device, wanted);
}

static void define_slots(struct addressed *device, unsigned slots)
{
	for (int slot = 0; slot < SLOTS; slot++) {
		if (!(slots >> slot & 1))
			continue;
		device->ops->define(device, slot, &device->picture.glyphs[slot]);
		device->display.counts.writes += CELL_HEIGHT;
		device->slots.glyphs[slot] = device->picture.glyphs[slot];
		device->slots.known |= 1U << slot;
		/* The controller behind the device has one address counter for both memories. */
		device->position = NO_CURSOR;
	}
}

static unsigned visible_slots(const struct addressed *device)
{
	unsigned slots = 0;

	for (int cell = 0; cell < cell_count(device); cell++)
		if (glyphs_code_is_among(device->shown[cell], ~0U))
			slots |= 1U << device->shown[cell];
	return slots;
}

static void remove_slots_from_glass(struct addressed *device, struct slot_swap swap)
{
	int16_t wanted[CELLS_MAX];

	memcpy(wanted, device->shown, sizeof wanted);
	for (int cell = 0; cell < cell_count(device); cell++)
		if (glyphs_code_is_among(device->shown[cell], swap.visible))
			wanted[cell] =
				(int16_t)glyphs_code_during_swap(device->picture.codes[cell], swap);
	write_cells(device, wanted);
}

static void place_cursor(struct addressed *device)
{
	const struct picture *picture = &device->picture;

	if (!device->ops->set_cursor)
		return;
	if (picture->cursor != NO_CURSOR)
		move_to(device, picture->cursor);
	if (device->cursor_style != picture->cursor_style)
		device->ops->set_cursor(device, picture->cursor_style);
	device->cursor_style = picture->cursor_style;
}

static void fill_shown(struct addressed *device, int16_t code)
{
	for (int cell = 0; cell < CELLS_MAX; cell++)
		device->shown[cell] = code;
	device->position = NO_CURSOR;
}

static bool addressed_start(struct display *display, struct error *error)
{
	struct addressed *device = (struct addressed *)display;

	device->ops->start(device);
	device->needs_clear = true;
	fill_shown(device, ' ');
	device->slots.known = 0;
	device->cursor_style = CURSOR_OFF;
	return device->ops->flush(device, error);
}

static bool addressed_show(struct display *display, const struct canvas *canvas,
			   struct error *error)
{
	struct addressed *device = (struct addressed *)display;

	/* Only now, as an LCD Smartie sketch prints the argument of a level that it lacks. */
	if (device->needs_clear)
		device->ops->clear(device);
	device->needs_clear = false;
	device->slots.visible = visible_slots(device);
	glyphs_assign(&device->picture, canvas, &device->charset, &device->slots, &device->history);

	struct slot_swap swap = glyphs_plan_swap(&device->picture, &device->slots);
	define_slots(device, swap.hidden);
	remove_slots_from_glass(device, swap);
	define_slots(device, swap.visible);
	write_picture(device);
	place_cursor(device);
	return device->ops->flush(device, error);
}

/* If that scrolls the picture, the other cells are written afterwards, and so come right. */
static void write_last_cell_first(struct addressed *device)
{
	int16_t wanted[CELLS_MAX];
	int last = cell_count(device) - 1;

	memcpy(wanted, device->shown, sizeof wanted);
	wanted[last] = device->picture.codes[last];
	write_cells(device, wanted);
}

/* What comes first may be lost to a command that noise has begun, so the text comes last. */
static bool addressed_repair(struct display *display, struct error *error)
{
	struct addressed *device = (struct addressed *)display;

	if (device->ops->set_modes)
		device->ops->set_modes(device);
	if (device->ops->set_cursor)
		device->ops->set_cursor(device, device->cursor_style);
	define_slots(device, device->picture.slots_used);
	device->slots.known = device->picture.slots_used;
	fill_shown(device, CODE_UNKNOWN);
	if (device->may_scroll)
		write_last_cell_first(device);
	write_picture(device);
	place_cursor(device);
	display->counts.repairs++;
	return device->ops->flush(device, error);
}

/* On most panels, the controller's memory goes on out of sight after the end of the first row. */
void addressed_expect_stray_cell(struct addressed *device)
{
	if (device->needs_clear)
		return;
	if (!device->stray_cells)
		write_run(device, 0, (struct run){ device->profile->width - 1, 1 }, device->shown);
	device->stray_cells++;
}

/* Where it does not, it goes on in the second row or the third. One row may also wrap around. */
static void cover_stray_cells(struct addressed *device)
{
	struct run run = { 0, MIN(device->stray_cells, device->profile->width) };
	int height = device->profile->height;

	write_run(device, height > 1 ? 1 : 0, run, device->shown);
	if (height > 2)
		write_run(device, 2, run, device->shown);
	device->stray_cells = 0;
	place_cursor(device);
}

static bool addressed_set_levels(struct display *display, const struct levels *levels,
				 unsigned which, struct error *error)
{
	struct addressed *device = (struct addressed *)display;

	device->ops->set_levels(device, levels, which);
	if (device->stray_cells)
		cover_stray_cells(device);
	return device->ops->flush(device, error);
}

static bool addressed_take_keys(struct display *display, struct error *error)
{
	struct addressed *device = (struct addressed *)display;

	if (device->ops->take_keys)
		device->ops->take_keys(device);
	return device->ops->flush(device, error);
}

static void addressed_report(const struct display *display, struct glass *glass,
			     struct internals *internals UNUSED)
{
	const struct addressed *device = (const struct addressed *)display;
	int width = device->profile->width, cursor = device->picture.cursor;
	enum cursor style = device->cursor_style;

	glass_init(glass, device->profile);
	for (int cell = 0; cell < cell_count(device); cell++) {
		int x = cell % width, y = cell / width, code = device->shown[cell];

		glass->cells[y][x].code = (uint8_t)code;
		glass->cells[y][x].address = (uint8_t)cell;
		if (glyphs_code_is_among(code, ~0U))
			glass_draw_from_slot(glass, x, y, device->slots.glyphs[code].rows);
		else
			glass_draw_from_rom(glass, x, y, device->charset.rom);
	}
	if (style != CURSOR_OFF)
		glass_draw_cursor(glass, cursor % width, cursor / width, style == CURSOR_UNDER,
				  style != CURSOR_UNDER);
}

static void addressed_close(struct display *display)
{
	struct addressed *device = (struct addressed *)display;

	device->ops->close(device);
}

static const struct display_ops display_ops = {
	.start = addressed_start,
	.show = addressed_show,
	.repair = addressed_repair,
	.set_levels = addressed_set_levels,
	.take_keys = addressed_take_keys,
	.report = addressed_report,
	.close = addressed_close,
};

void *addressed_allocate(size_t size, const struct addressed_ops *ops,
			 const struct profile *profile, struct error *error)
{
	struct addressed *device = calloc(1, size);

	if (!device)
		return fail_null(error, "out of memory");
	device->display = (struct display){ .ops = &display_ops, .info = DEVICE_INFO_INITIAL };
	device->ops = ops;
	device->profile = profile;
	device->charset = (struct charset){ .rom = profile->rom,
					    .slots = ops->define ? SLOTS : 0,
					    .block_in_slot = profile->block_in_slot };
	device->picture.rows = profile->height;
	return device;
}
