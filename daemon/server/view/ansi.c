#include "daemon/server/view/ansi.h"

#include "daemon/server/view/palette.h"

enum { MARGIN = 2, PITCH = CELL_WIDTH + 1 }; /* in dots */
enum { FOREGROUND = 38, BACKGROUND = 48, NO_COLOUR = 1 << 24 };

struct drawing {
	struct evbuffer *out;
	const struct glass *glass;
	const struct ansi_terminal *terminal;
	struct palette palette;
	bool blink_on;
	uint32_t foreground, background;
};

/* The levels of xterm's colour cube are 0, and 95 to 255 in steps of 40. */
static unsigned cube_level(unsigned value)
{
	if (value < 48)
		return 0;
	if (value < 115)
		return 1;
	return (value - 35) / 40;
}

static void set_colour(struct drawing *drawing, int layer, uint32_t colour)
{
	uint32_t *present = layer == FOREGROUND ? &drawing->foreground : &drawing->background;
	unsigned red = colour >> 16, green = colour >> 8 & 0xff, blue = colour & 0xff;

	if (*present == colour)
		return;
	*present = colour;
	if (drawing->terminal->truecolor)
		evbuffer_add_printf(drawing->out, "\033[%d;2;%u;%u;%um", layer, red, green, blue);
	else
		evbuffer_add_printf(drawing->out, "\033[%d;5;%um", layer,
				    16 + 36 * cube_level(red) + 6 * cube_level(green) +
					    cube_level(blue));
}

static void put(struct drawing *drawing, uint32_t foreground, uint32_t background, const char *text)
{
	set_colour(drawing, FOREGROUND, foreground);
	set_colour(drawing, BACKGROUND, background);
	evbuffer_add(drawing->out, text, strlen(text));
}

static void end_line(struct drawing *drawing)
{
	evbuffer_add_printf(drawing->out, "\033[0m\033[K\n");
	drawing->foreground = drawing->background = NO_COLOUR;
}

static uint32_t colour_at(const struct drawing *drawing, int x, int y)
{
	const struct glass *glass = drawing->glass;
	int row_pitch = glass->cell_height + 1;

	x -= MARGIN;
	y -= MARGIN;
	if (x < 0 || y < 0 || x / PITCH >= glass->width || y / row_pitch >= glass->height ||
	    x % PITCH == CELL_WIDTH || y % row_pitch == glass->cell_height)
		return drawing->palette.ground;
	const struct glass_cell *cell = &glass->cells[y / row_pitch][x / PITCH];
	bool lit = glass_dot(cell, x % PITCH, y % row_pitch) || (cell->blinks && drawing->blink_on);
	return lit ? drawing->palette.lit_dot : drawing->palette.unlit_dot;
}

/* Two dots to a character, each in its own colour. */
static void put_halves(struct drawing *drawing, int x, int y)
{
	uint32_t upper = colour_at(drawing, x, y), lower = colour_at(drawing, x, y + 1),
		 lit = drawing->palette.lit_dot;

	/* Lit dots are always the ink, so that the picture survives being copied without colour. */
	if (upper == lower)
		put(drawing, lit, upper, upper == lit ? "█" : " ");
	else if (lower == lit)
		put(drawing, lower, upper, "▄");
	else if (upper == lit)
		put(drawing, upper, lower, "▀");
	else
		put(drawing, lit, drawing->palette.unlit_dot, " ");
}

/* Four dots to a character, which lets 16 and 20 columns fit a terminal of 80. */
static void put_quarters(struct drawing *drawing, int x, int y)
{
	static const char *const quarters[] = { " ", "▘", "▝", "▀", "▖", "▌", "▞", "▛",
						"▗", "▚", "▐", "▜", "▄", "▙", "▟", "█" };
	int lit = 0;

	for (int i = 0; i < 4; i++)
		if (colour_at(drawing, x + i % 2, y + i / 2) == drawing->palette.lit_dot)
			lit |= 1 << i;
	put(drawing, drawing->palette.lit_dot, drawing->palette.ground, quarters[lit]);
}

static void draw_text(struct drawing *drawing)
{
	const struct glass *glass = drawing->glass;
	const struct palette *palette = &drawing->palette;
	const char *margin = drawing->terminal->columns > glass->width + 2 ? " " : "";
	int shown = MIN(glass->width, drawing->terminal->columns - 1);
	char utf8[8];

	for (int y = 0; y < glass->height; y++) {
		put(drawing, palette->lit_dot, palette->ground, margin);
		for (int x = 0; x < shown; x++) {
			bool cursor =
				glass->has_cursor && x == glass->cursor_x && y == glass->cursor_y;

			character_to_utf8(glass->cells[y][x].character, utf8);
			put(drawing, cursor ? palette->ground : palette->lit_dot,
			    cursor ? palette->lit_dot : palette->ground, utf8);
		}
		put(drawing, palette->lit_dot, palette->ground, margin);
		end_line(drawing);
	}
}

void ansi_draw(struct evbuffer *out, const struct glass *glass,
	       const struct ansi_terminal *terminal, bool blink_on)
{
	struct drawing drawing = { .out = out,
				   .glass = glass,
				   .terminal = terminal,
				   .palette = palette_of(glass),
				   .blink_on = blink_on,
				   .foreground = NO_COLOUR,
				   .background = NO_COLOUR };
	int width = glass->width * PITCH - 1 + 2 * MARGIN,
	    height = glass->height * (glass->cell_height + 1) - 1 + 2 * MARGIN;
	int step = width < terminal->columns ? 1 : 2;

	/* Among 256 colours, the nearest to that of a dot that is off has another hue. */
	if (!terminal->truecolor)
		drawing.palette.unlit_dot = drawing.palette.ground;
	if (terminal->text_only || (width + 1) / 2 >= terminal->columns ||
	    (height + 1) / 2 >= terminal->lines) {
		draw_text(&drawing);
		return;
	}
	for (int y = 0; y < height; y += 2) {
		for (int x = 0; x < width; x += step) {
			if (step == 1)
				put_halves(&drawing, x, y);
			else
				put_quarters(&drawing, x, y);
		}
		end_line(&drawing);
	}
}
