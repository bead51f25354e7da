/*
 * Puts cells on a canvas, clipped. Coordinates are 64 bits wide, so no client's can overflow.
 *
 * A picture is painted from front to back: a cell keeps the first thing that is put in it. So what
 * lies under other widgets costs almost nothing, and does not ask for frames.
 */
#pragma once

#include "daemon/scene/client.h"

struct painter {
	struct canvas *canvas;
	const struct client *client;	     /* whose glyphs apply */
	int64_t ticks;			     /* the screen's clock */
	int64_t next_tick;		     /* the soonest change in what was drawn */
	uint64_t painted[CANVAS_HEIGHT_MAX]; /* a bit for each column */
	const struct text *strip_texts[CANVAS_HEIGHT_MAX]; /* what each row's strip is made from */
	bool corner_is_reserved; /* the heartbeat must leave the top right cell alone */
};

/* A screen or a frame, as it lies on the canvas. */
struct area {
	int64_t x, y;	   /* where its first cell is; scrolling takes that out of sight */
	int width, height; /* of the window onto it */
	/* The canvas cells that may be drawn. Right and bottom are just outside. */
	int64_t left, top, right, bottom;
	bool moves; /* it scrolls, or lies in something that does */
};

/* In these, x and y count from 0 within the area. */
void painter_cell(struct painter *painter, const struct area *area, int64_t x, int64_t y,
		  struct cell cell);
void painter_character(struct painter *painter, const struct area *area, int64_t x, int64_t y,
		       char32_t character);
void painter_text(struct painter *painter, const struct area *area, int64_t x, int64_t y,
		  const struct text *text);
void painter_fill(struct painter *painter, const struct area *area, char32_t character);

/* A window within an area. */
struct area painter_window(const struct area *area, int64_t x, int64_t y, int width, int height);

/* Whether any cell of the area is on the canvas, and not yet painted. */
bool painter_can_see(const struct painter *painter, const struct area *area);

bool painter_corner_is_painted(const struct painter *painter);

/* The present offset of an area's motion that began at that tick. It notes the next step. */
int painter_follow(struct painter *painter, struct area *area, const struct motion *motion,
		   int64_t began);
