/*
 * The display for a device with commands of its own: move, write, define a glyph. It remembers
 * what the device shows, and sends the difference. The device brings only its encoding and costs.
 */
#pragma once

#include "daemon/panel/display.h"
#include "daemon/panel/glyphs.h"

enum { CODE_UNKNOWN = -1, COLUMN_UNKNOWN = -1 };

/* In bytes on the line, of which a cell takes one. */
struct run_costs {
	int start;	    /* of a run that does not begin at the device's position */
	bool has_position;  /* text goes to the device's cursor, and moves it on */
	bool by_whole_rows; /* it takes nothing less */
};

struct run {
	int x, count;
};

enum { CELLS_MAX = CANVAS_HEIGHT_MAX * CANVAS_WIDTH_MAX };

/* Each device's own struct begins with this. Use addressed_allocate(), and then set the costs. */
struct addressed {
	struct display display;
	const struct addressed_ops *ops;
	const struct profile *profile;
	struct charset charset;
	struct run_costs costs;
	bool may_scroll; /* after a loss of power, when its last cell is written */

	/* What the device is believed to hold. Cells count row after row. */
	bool needs_clear; /* from a start until the first canvas */
	int16_t shown[CELLS_MAX];
	struct slot_contents slots;
	int position; /* of its cursor; NO_CURSOR while that is not known */
	enum cursor cursor_style;
	int stray_cells; /* see addressed_expect_stray_cell() */

	struct picture picture;
	struct slot_history history;
};

/* Columns and rows count from 0. After a failure these do nothing, until flush() has told of it. */
struct addressed_ops {
	/* From any state to known modes, with no cursor. The levels follow, and then clear(). */
	void (*start)(struct addressed *device);
	void (*clear)(struct addressed *device);

	/* Optional. For a repair: the modes that can be set unseen, and with no EEPROM write. */
	void (*set_modes)(struct addressed *device);

	/* On a device that has a position, move() has come first if need be. */
	void (*write)(struct addressed *device, int x, int y, const uint8_t *codes, int count);

	/* All optional. Without define() there are no slots, and without set_cursor() no cursor. */
	void (*move)(struct addressed *device, int x, int y);
	void (*set_cursor)(struct addressed *device, enum cursor style);
	void (*define)(struct addressed *device, int slot, const struct bitmap *glyph);

	/* See struct display_ops. */
	void (*set_levels)(struct addressed *device, const struct levels *levels, unsigned which);
	void (*take_keys)(struct addressed *device);

	bool (*flush)(struct addressed *device, struct error *error);
	void (*close)(struct addressed *device);
};

/* Allocates size zeroed bytes that begin with a struct addressed. */
void *addressed_allocate(size_t size, const struct addressed_ops *ops,
			 const struct profile *profile, struct error *error);

/*
 * For set_levels(), before a command whose argument some firmwares print as text. It puts the
 * cursor where that is least seen, and the cells that it may fall on are written again afterwards.
 */
void addressed_expect_stray_cell(struct addressed *device);

/*
 * Finds the cheapest runs of cells to write in one row, and returns how many there are. shown may
 * hold CODE_UNKNOWN, and so may wanted, for a cell that may stay unknown. position is the column at
 * which text would go now, if that is in this row.
 */
int addressed_find_runs(struct run runs[CANVAS_WIDTH_MAX], const int16_t *shown,
			const int16_t *wanted, int width, int position,
			const struct run_costs *costs);
