/* Fills the fields of a page's rows, and shares their spare room among gaps, bars and graphs. */
#pragma once

#include "clients/screens/drawing.h"
#include "clients/screens/pages.h"

/* Of a row with its values filled in. */
enum { LAYOUT_TEXT_MAX = 1024 };

struct layout_request {
	const struct pages *pages;
	int width;
	time_t time;
	bool lacks_glyphs; /* as LCDd does */
};

/* Adds to a drawing that is empty. */
void page_layout_draw(const struct layout_request *request, const struct page *page,
		      struct drawing *drawing);

/* What shows for a glyph that cannot be drawn: the first letter of its name. */
char page_layout_stand_in(const struct glyph_config *glyph);
