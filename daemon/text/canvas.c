#include "daemon/text/canvas.h"

void canvas_init(struct canvas *canvas, int width, int height)
{
	*canvas = (struct canvas){
		.width = width,
		.height = height,
		.levels = { .lit = 1, .brightness = LEVEL_MAX, .colour = COLOUR_WHITE }
	};
	for (int y = 0; y < height; y++)
		for (int x = 0; x < width; x++)
			canvas->cells[y][x].character = ' ';
}
