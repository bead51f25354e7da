#include "daemon/server/view/snapshot.h"

#include "daemon/server/view/palette.h"

enum { SVG_MARGIN = 220, SVG_UNITS_PER_PIXEL = 10 };

static void text_border(struct evbuffer *out, int width)
{
	evbuffer_add_printf(out, "+%.*s+\n", width, "----------------------------------------");
}

void snapshot_text(struct evbuffer *out, const struct glass *glass, bool bordered)
{
	char row[GLASS_TEXT_MAX];

	if (bordered)
		text_border(out, glass->width);
	for (int y = 0; y < glass->height; y++) {
		glass_row_text(glass, y, row);
		evbuffer_add_printf(out, bordered ? "|%s|\n" : "%s\n", row);
	}
	if (bordered)
		text_border(out, glass->width);
}

static void json_cells(struct json *json, const struct glass *glass, int y)
{
	json_open(json, NULL, '[');
	for (const struct glass_cell *cell = glass->cells[y]; cell < glass->cells[y] + glass->width;
	     cell++) {
		json_open(json, NULL, '{');
		json_number(json, "code", cell->code);
		json_number(json, "address", cell->address);
		json_open(json, "dots", '[');
		for (int row = 0; row < glass->cell_height; row++)
			json_number(json, NULL, cell->rows[row]);
		json_close(json, ']');
		json_close(json, '}');
	}
	json_close(json, ']');
}

/* In percent, or null where the device has no such level. */
static void json_level(struct json *json, const char *key, bool exists, int level)
{
	if (exists)
		json_number(json, key, (level * 100 + LEVEL_MAX / 2) / LEVEL_MAX);
	else
		json_string(json, key, NULL);
}

static void json_levels(struct json *json, const struct glass *glass)
{
	const struct level_support *support = &glass->level_support;
	char colour[16];

	snprintf(colour, sizeof colour, "%06x", (unsigned)glass->levels.colour);
	json_bool(json, "backlight", glass->levels.lit);
	json_level(json, "brightness", support->has_brightness, glass->levels.brightness);
	json_level(json, "contrast", support->has_contrast, glass->levels.contrast);
	json_string(json, "colour", support->has_colour ? colour : NULL);
}

void snapshot_json(struct json *json, const char *key, const struct glass *glass)
{
	char row[GLASS_TEXT_MAX];

	json_open(json, key, '{');
	json_number(json, "width", glass->width);
	json_number(json, "height", glass->height);
	json_open(json, "rows", '[');
	for (int y = 0; y < glass->height; y++) {
		glass_row_text(glass, y, row);
		json_string(json, NULL, row);
	}
	json_close(json, ']');
	json_levels(json, glass);
	if (glass->has_cursor) {
		json_open(json, "cursor", '{');
		json_number(json, "x", glass->cursor_x + 1);
		json_number(json, "y", glass->cursor_y + 1);
		json_bool(json, "blinks", glass->cells[glass->cursor_y][glass->cursor_x].blinks);
		json_close(json, '}');
	} else {
		json_string(json, "cursor", NULL);
	}
	json_open(json, "cells", '[');
	for (int y = 0; y < glass->height; y++)
		json_cells(json, glass, y);
	json_close(json, ']');
	json_close(json, '}');
}

static int cell_pitch(int dots, int dot_size, const struct dot_geometry *geometry)
{
	return dots * (dot_size + geometry->gap) - geometry->gap + geometry->cell_gap;
}

enum dots { DOTS_UNLIT, DOTS_LIT, DOTS_BLINKING };

static bool dot_is_among(enum dots which, const struct glass_cell *cell, int column, int row)
{
	if (which == DOTS_BLINKING)
		return cell->blinks;
	if (which == DOTS_LIT)
		return glass_dot(cell, column, row);
	return !glass_dot(cell, column, row);
}

static void svg_cell(struct evbuffer *out, const struct glass *glass,
		     const struct dot_geometry *dot, int x, int y, enum dots which)
{
	const struct glass_cell *cell = &glass->cells[y][x];
	int left = SVG_MARGIN + x * cell_pitch(CELL_WIDTH, dot->width, dot);
	int top = SVG_MARGIN + y * cell_pitch(glass->cell_height, dot->height, dot);

	for (int row = 0; row < glass->cell_height; row++)
		for (int column = 0; column < CELL_WIDTH; column++)
			if (dot_is_among(which, cell, column, row))
				evbuffer_add_printf(out, "M%d %dh%dv%dh-%dz",
						    left + column * (dot->width + dot->gap),
						    top + row * (dot->height + dot->gap),
						    dot->width, dot->height, dot->width);
}

static void svg_path(struct evbuffer *out, const struct glass *glass,
		     const struct dot_geometry *dot, uint32_t colour, enum dots which)
{
	evbuffer_add_printf(out, "<path fill=\"#%06x\" d=\"", colour);
	for (int y = 0; y < glass->height; y++)
		for (int x = 0; x < glass->width; x++)
			svg_cell(out, glass, dot, x, y, which);
	evbuffer_add_printf(out, "\">");
	if (which == DOTS_BLINKING)
		evbuffer_add_printf(
			out,
			"<animate attributeName=\"opacity\" values=\"1;0\" calcMode=\"discrete\" "
			"dur=\"%dms\" repeatCount=\"indefinite\"/>",
			2 * GLASS_BLINK_MS);
	evbuffer_add_printf(out, "</path>");
}

static void svg_title(struct evbuffer *out, const struct glass *glass)
{
	char row[GLASS_TEXT_MAX];

	evbuffer_add_printf(out, "<title>");
	for (int y = 0; y < glass->height; y++) {
		glass_row_text(glass, y, row);
		for (const char *byte = row; *byte; byte++)
			evbuffer_add_printf(out, strchr("<>&", *byte) ? "&#%d;" : "%c", *byte);
		evbuffer_add_printf(out, "\n");
	}
	evbuffer_add_printf(out, "</title>");
}

void snapshot_svg(struct evbuffer *out, const struct glass *glass)
{
	const struct dot_geometry *dot = &glass->dots;
	struct palette palette = palette_of(glass);
	int width = 2 * SVG_MARGIN + glass->width * cell_pitch(CELL_WIDTH, dot->width, dot) -
		    dot->cell_gap;
	int height = 2 * SVG_MARGIN +
		     glass->height * cell_pitch(glass->cell_height, dot->height, dot) -
		     dot->cell_gap;

	evbuffer_add_printf(out,
			    "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"%d\" "
			    "height=\"%d\" viewBox=\"0 0 %d %d\">",
			    width / SVG_UNITS_PER_PIXEL, height / SVG_UNITS_PER_PIXEL, width,
			    height);
	svg_title(out, glass);
	evbuffer_add_printf(out, "<rect width=\"%d\" height=\"%d\" rx=\"60\" fill=\"#%06x\"/>",
			    width, height, palette.ground);
	svg_path(out, glass, dot, palette.unlit_dot, DOTS_UNLIT);
	svg_path(out, glass, dot, palette.lit_dot, DOTS_LIT);
	if (glass->has_cursor)
		svg_path(out, glass, dot, palette.lit_dot, DOTS_BLINKING);
	evbuffer_add_printf(out, "</svg>\n");
}
