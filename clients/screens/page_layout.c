#include "clients/screens/page_layout.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "clients/lib/allocate.h"
#include "clients/lib/cells.h"
#include "clients/screens/condition.h"
#include "clients/screens/format.h"
#include "common/printable.h"
#include "common/words.h"

/* A piece that shows just now. */
struct part {
	const struct piece *piece;
	enum manner manner; /* plain where the piece's own does not fit */
	char *text;	    /* NULL for a gap, a bar or a graph */
	int room;	    /* in cells, if it takes spare room */
};

struct row {
	const struct layout_request *request;
	const struct screen_config *screen;
	struct scope scope;
	struct drawing *drawing;
	int y;

	struct part parts[CONFIG_PIECES_MAX];
	int count;

	/* So far. It has blanks where other marks lie over it. */
	char text[LAYOUT_TEXT_MAX + 1];
	int width;
};

char page_layout_stand_in(const struct glyph_config *glyph)
{
	return isalpha((unsigned char)*glyph->name) ? *glyph->name : '*';
}

/* Each piece is cleaned alone, so that an escape sequence in one cannot swallow the next. */
static char *text_of(const struct row *row, const struct piece *piece)
{
	char text[LAYOUT_TEXT_MAX + 1] = "", time[LAYOUT_TEXT_MAX + 1];

	if (piece->kind == PIECE_TEXT) {
		cells_copy_printable(text, sizeof text, piece->text);
	} else if (piece->kind == PIECE_VALUE) {
		format_value(row->scope, piece->reference, &piece->format, text, sizeof text);
	} else if (piece->kind == PIECE_TIME) {
		format_time(time, sizeof time, piece->text, row->request->time);
		cells_copy_printable(text, sizeof text, time);
	} else if (piece->kind != PIECE_GLYPH) {
		return NULL;
	} else if (row->request->lacks_glyphs) {
		*text = page_layout_stand_in(&row->scope.values->config->glyphs[piece->glyph]);
	} else {
		character_to_utf8(DRAWING_FIRST_GLYPH + (char32_t)piece->glyph, text);
	}
	return allocate_text(text);
}

static void choose_parts(struct row *row, const struct row_config *config)
{
	for (int i = 0; i < config->count;) {
		const struct piece *piece = &config->pieces[i++];

		if (piece->kind != PIECE_IF && piece->kind != PIECE_ELSE)
			row->parts[row->count++] =
				(struct part){ piece, piece->manner, text_of(row, piece), 0 };
		else if (piece->kind == PIECE_ELSE ||
			 !condition_holds(row->scope, &piece->condition))
			i = piece->skip_to;
	}
}

/* The cells of one character of a big text. A blank before its number stands for a digit. */
static int big_width_at(const char *text, const char *at, const struct cells *cells)
{
	bool is_digit = cells->count == 1 && *at >= '0' && *at <= '9';

	return is_digit || at < text + strspn(text, " ") ? DRAWING_DIGIT_WIDTH : cells->count;
}

static int big_width(const char *text)
{
	struct cells cells;
	int width = 0;

	for (const char *at = text, *next; (next = cells_next(at, &cells)); at = next)
		width += big_width_at(text, at, &cells);
	return width;
}

static bool takes_room(const struct part *part)
{
	return !part->text || part->manner == MANNER_SCROLLING;
}

static int spare_room(const struct row *row)
{
	int spare = row->request->width;

	for (const struct part *part = row->parts; part < row->parts + row->count; part++)
		if (!takes_room(part))
			spare -= part->manner == MANNER_BIG ? big_width(part->text)
							    : cells_width(part->text);
	return spare;
}

static void give_up_manner(struct row *row, enum manner manner)
{
	for (int i = 0; i < row->count; i++)
		if (row->parts[i].manner == manner)
			row->parts[i].manner = MANNER_PLAIN;
}

static int count_sharers(const struct row *row, bool gaps_too)
{
	int count = 0;

	for (const struct part *part = row->parts; part < row->parts + row->count; part++)
		if (takes_room(part) && (gaps_too || part->piece->kind != PIECE_ROOM))
			count++;
	return count;
}

/*
 * Where the room cannot be shared equally, the last parts get a cell more. A gap gives way to a
 * value that scrolls, and gets only what that does not need.
 */
static void share_room(struct row *row, int spare)
{
	int sharers = count_sharers(row, true), without_gaps = count_sharers(row, false);
	int share = spare / MAX(without_gaps, 1);
	bool has_gap = sharers > without_gaps;

	for (struct part *part = row->parts; has_gap && part < row->parts + row->count; part++) {
		if (part->manner != MANNER_SCROLLING)
			continue;
		part->room = MIN(cells_width(part->text), share);
		spare -= part->room;
		sharers--;
	}
	for (struct part *part = row->parts; part < row->parts + row->count; part++) {
		if (!takes_room(part) || (has_gap && part->manner == MANNER_SCROLLING))
			continue;
		part->room = spare / MAX(sharers, 1);
		spare -= part->room;
		sharers--;
	}
}

/* Nothing may be lost: what has no room to be big, or to scroll alone, is plain text. */
static bool fit(struct row *row)
{
	if (row->request->pages->height == 1)
		give_up_manner(row, MANNER_BIG);
	if (spare_room(row) < count_sharers(row, false))
		give_up_manner(row, MANNER_SCROLLING);
	if (spare_room(row) < 0)
		give_up_manner(row, MANNER_BIG);

	int spare = spare_room(row);
	if (spare >= 0)
		share_room(row, spare);
	return spare >= 0;
}

static void add_blanks(struct row *row, int count)
{
	words_append(row->text, sizeof row->text, "%*s", count, "");
	row->width += count;
}

static void add_text(struct row *row, const char *text)
{
	char *end = strchr(row->text, '\0');

	cells_copy_printable(end, (size_t)(row->text + sizeof row->text - end), text);
	row->width += cells_width(end);
}

/* It takes the row's next cells. */
static void add_mark(struct row *row, enum mark_kind kind, int width, int amount, char *text)
{
	if (width > 0)
		drawing_add(row->drawing,
			    (struct mark){ kind, row->width + 1, row->y, width, amount, text });
	add_blanks(row, width);
}

static int dots_for(const struct piece *piece, double number, int most)
{
	double share = (number - piece->low) / (piece->high - piece->low);

	return isnan(share) ? 0 : (int)(CLAMP(share, 0, 1) * most + 0.5);
}

static void add_unknown(struct row *row, int room)
{
	int length = MIN(room, (int)strlen(FORMAT_UNKNOWN));

	add_text(row, &FORMAT_UNKNOWN[(int)strlen(FORMAT_UNKNOWN) - length]);
	add_blanks(row, room - length);
}

static void add_bar(struct row *row, const struct piece *piece, int room)
{
	double number = values_number(row->scope, piece->reference);

	if (isnan(number))
		add_unknown(row, room);
	else
		add_mark(row, MARK_BAR, room, dots_for(piece, number, room * CELL_WIDTH), NULL);
}

static void add_graph(struct row *row, const struct piece *piece, int room)
{
	const struct trace_line *trace = values_trace(row->scope, piece->trace);
	int first = MAX(VALUES_TRACE_LENGTH - room, 0), columns = VALUES_TRACE_LENGTH - first;
	bool has_reading = false;

	for (int i = first; trace && i < VALUES_TRACE_LENGTH; i++)
		if (!isnan(trace->readings[i]))
			has_reading = true;
	if (!has_reading) {
		add_unknown(row, room);
		return;
	}
	add_blanks(row, room - columns);
	for (int i = first; i < VALUES_TRACE_LENGTH; i++)
		add_mark(row, MARK_COLUMN, 1, dots_for(piece, trace->readings[i], CELL_HEIGHT),
			 NULL);
}

/* Other characters stay small, and on their own row. A point goes to the digits' foot. */
static void add_cover(struct row *row, const char *text, int y)
{
	int foot = row->request->pages->height >= 4 ? 4 : 2; /* the daemon has these two sizes */
	char cover[LAYOUT_TEXT_MAX + 1] = "";
	struct cells cells;

	for (const char *at = text, *next; (next = cells_next(at, &cells)); at = next) {
		int its_row = strchr(".,", *at) ? foot : row->y;

		if (y == its_row && !strchr("0123456789: ", *at))
			words_append(cover, sizeof cover, "%.*s", (int)(next - at), at);
		else
			words_append(cover, sizeof cover, "%*s", big_width_at(text, at, &cells),
				     "");
	}
	cover[printable_length(cover, LAYOUT_TEXT_MAX - 1)] = '\0';
	drawing_add(row->drawing, (struct mark){ MARK_COVER, row->width + 1, y, big_width(text),
						 row->screen->speed, cover });
}

static void add_big(struct row *row, const char *text)
{
	struct cells cells;

	for (int y = 1; y <= row->request->pages->height && big_width(text); y++)
		add_cover(row, text, y);
	for (const char *at = text, *next; (next = cells_next(at, &cells)); at = next) {
		int width = big_width_at(text, at, &cells);

		if (strchr("0123456789:", *at))
			add_mark(row, MARK_DIGIT, width, *at == ':' ? DRAWING_COLON : *at - '0',
				 NULL);
		else
			add_blanks(row, width);
	}
}

/* Blanks at the end show nothing, and must not make a text scroll. */
static char *trim(char *text)
{
	return words_trim_end(text, " ");
}

static void add_part(struct row *row, const struct part *part)
{
	if (part->manner == MANNER_BIG)
		add_big(row, part->text);
	else if (part->manner == MANNER_SCROLLING)
		add_mark(row, MARK_WINDOW, part->room, row->screen->speed, trim(part->text));
	else if (part->text)
		add_text(row, part->text);
	else if (part->piece->kind == PIECE_BAR)
		add_bar(row, part->piece, part->room);
	else if (part->piece->kind == PIECE_GRAPH)
		add_graph(row, part->piece, part->room);
	else
		add_blanks(row, part->room);
}

static void lay_row(struct row *row, const struct row_config *config)
{
	choose_parts(row, config);

	bool fits = fit(row);
	for (const struct part *part = row->parts; part < row->parts + row->count; part++) {
		/* In a row that scrolls, a blank still keeps the neighbours apart. */
		if (!fits && part->piece->kind == PIECE_ROOM && row->width)
			add_blanks(row, 1);
		add_part(row, part);
		free(part->text);
	}
	drawing_add(row->drawing, (struct mark){ MARK_ROW, 1, row->y, row->request->width,
						 row->screen->speed, trim(row->text) });
}

void page_layout_draw(const struct layout_request *request, const struct page *page,
		      struct drawing *drawing)
{
	for (int y = 1; y <= pages_count_rows(request->pages, page); y++) {
		struct row row = { .request = request,
				   .screen = page->screen,
				   .scope = pages_scope(request->pages, page),
				   .drawing = drawing,
				   .y = y };

		lay_row(&row, &page->screen->rows[page->first_row + y - 1]);
	}
}
