#include "daemon/text/canvas.h"

void canvas_init(struct canvas *canvas, int width, int height)
{
	*canvas = (struct canvas){
		.levels = { .lit = 1, .brightness = LEVEL_MAX, .colour = COLOUR_WHITE }
	};
	canvas_resize(canvas, width, height);
}

void canvas_resize(struct canvas *canvas, int width, int height)
{
	for (int y = 0; y < height; y++)
		for (int x = y < canvas->height ? canvas->width : 0; x < width; x++)
			canvas->cells[y][x] = (struct cell){ .character = ' ' };
	canvas->width = width;
	canvas->height = height;
	if (canvas->cursor_x >= width || canvas->cursor_y >= height)
		canvas->cursor = CURSOR_OFF;
}
