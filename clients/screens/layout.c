#include "clients/screens/layout.h"

#include <math.h>
#include <string.h>

#include "clients/rows.h"
#include "clients/screens/condition.h"
#include "clients/screens/format.h"
#include "common/words.h"

#define UNKNOWN "--"

static bool takes_room(const struct piece *piece)
{
	return piece->kind == PIECE_ROOM || piece->kind == PIECE_BAR || piece->kind == PIECE_GRAPH;
}

static void add_blanks(struct laid_row *laid, int count)
{
	words_append(laid->text, sizeof laid->text, "%*s", count, "");
	laid->width += count;
}

/* Each piece is cleaned alone, so that an escape sequence in one cannot swallow the next. */
static void add_text(struct laid_row *laid, const char *text)
{
	char *end = strchr(laid->text, '\0');

	cells_copy_printable(end, (size_t)(laid->text + sizeof laid->text - end), text);
	laid->width += cells_width(end);
}

static void add_fixed_piece(const struct layout_request *layout, const struct piece *piece,
			    struct laid_row *laid)
{
	struct field field;

	if (piece->kind == PIECE_TEXT) {
		add_text(laid, piece->text);
		return;
	}
	if (piece->kind == PIECE_GLYPH) {
		add_text(laid, "*");
		return;
	}
	if (piece->kind == PIECE_VALUE)
		format_value(layout->scope, piece->reference, &piece->format, field.text,
			     sizeof field.text);
	else
		format_time(field.text, sizeof field.text, piece->text, layout->time);
	if (piece->kind == PIECE_TIME && layout->hides_time)
		add_blanks(laid, cells_width(field.text));
	else
		add_text(laid, field.text);
}

static int dots_for(const struct piece *piece, double number, int most)
{
	double share = (number - piece->low) / (piece->high - piece->low);

	return isnan(share) ? 0 : (int)(CLAMP(share, 0, 1) * most + 0.5);
}

static void add_stroke(struct laid_row *laid, enum stroke_kind kind, int dots)
{
	if (laid->stroke_count[kind] < COLUMNS_MAX)
		laid->strokes[kind][laid->stroke_count[kind]++] =
			(struct stroke){ (int16_t)(laid->width + 1), (int16_t)dots };
}

static void add_unknown(struct laid_row *laid, int room)
{
	int length = MIN(room, (int)strlen(UNKNOWN));

	add_text(laid, &UNKNOWN[(int)strlen(UNKNOWN) - length]);
	add_blanks(laid, room - length);
}

static void add_bar(const struct layout_request *layout, const struct piece *piece, int room,
		    struct laid_row *laid)
{
	static const char *const cells[ROWS_DOTS_ACROSS + 1] = { " ", "▎", "▍", "▋", "▊", "█" };
	double number = values_number(layout->scope, piece->reference);

	if (isnan(number)) {
		add_unknown(laid, room);
		return;
	}

	int dots = dots_for(piece, number, room * ROWS_DOTS_ACROSS);
	add_stroke(laid, STROKE_BAR, dots);
	for (int i = 0; i < room; i++, dots -= ROWS_DOTS_ACROSS)
		add_text(laid,
			 cells[layout->strokes_as_text ? CLAMP(dots, 0, ROWS_DOTS_ACROSS) : 0]);
}

static void add_graph(const struct layout_request *layout, const struct piece *piece, int room,
		      struct laid_row *laid)
{
	static const char *const cells[ROWS_DOTS_UP + 1] = { " ", "▁", "▂", "▃", "▄",
							     "▅", "▆", "▇", "█" };
	const struct trace_line *trace = values_trace(layout->scope, piece->trace);
	int first = MAX(VALUES_TRACE_LENGTH - room, 0), columns = VALUES_TRACE_LENGTH - first;
	bool has_reading = false;

	for (int i = first; trace && i < VALUES_TRACE_LENGTH; i++)
		if (!isnan(trace->readings[i]))
			has_reading = true;
	if (!has_reading) {
		add_unknown(laid, room);
		return;
	}
	add_blanks(laid, room - columns);
	for (int i = first; i < VALUES_TRACE_LENGTH; i++) {
		int dots = dots_for(piece, trace->readings[i], ROWS_DOTS_UP);

		add_stroke(laid, STROKE_COLUMN, dots);
		add_text(laid, cells[layout->strokes_as_text ? dots : 0]);
	}
}

static void clear(struct laid_row *laid)
{
	*laid->text = '\0';
	laid->width = laid->stroke_count[STROKE_BAR] = laid->stroke_count[STROKE_COLUMN] = 0;
}

/* Where the room cannot be shared equally, the last pieces get a cell more. */
static void fill(const struct layout_request *layout, const struct row_config *row, int spare,
		 int sharers, struct laid_row *laid)
{
	clear(laid);
	for (const struct piece *piece = row->pieces; piece < row->pieces + row->count; piece++) {
		if (!takes_room(piece)) {
			add_fixed_piece(layout, piece, laid);
			continue;
		}

		/* In a row that scrolls, a blank still keeps the neighbours apart. */
		if (spare < 0) {
			add_blanks(laid, piece->kind == PIECE_ROOM && laid->width ? 1 : 0);
			continue;
		}

		int room = spare / MAX(sharers, 1);
		spare -= room;
		sharers--;
		if (piece->kind == PIECE_BAR)
			add_bar(layout, piece, room, laid);
		else if (piece->kind == PIECE_GRAPH)
			add_graph(layout, piece, room, laid);
		else
			add_blanks(laid, room);
	}
}

void layout_row(const struct layout_request *layout, const struct row_config *whole,
		struct laid_row *laid)
{
	struct piece chosen[CONFIG_PIECES_MAX];
	struct row_config part = { .pieces = chosen }, *row = &part;
	int sharers = 0;

	for (int i = 0; i < whole->count;) {
		const struct piece *piece = &whole->pieces[i++];

		if (piece->kind != PIECE_IF && piece->kind != PIECE_ELSE)
			chosen[part.count++] = *piece;
		else if (piece->kind == PIECE_ELSE ||
			 !condition_holds(layout->scope, &piece->condition))
			i = piece->skip_to;
	}
	clear(laid);
	for (int i = 0; i < row->count; i++) {
		if (takes_room(&row->pieces[i]))
			sharers++;
		else
			add_fixed_piece(layout, &row->pieces[i], laid);
	}
	if (sharers)
		fill(layout, row, layout->width - laid->width, sharers, laid);

	/* Blanks at the end show nothing, and must not make the row scroll. */
	for (char *end = strchr(laid->text, '\0'); end > laid->text && end[-1] == ' ';
	     laid->width--)
		*--end = '\0';
}
