#include "daemon/panel/glyphs.h"

#include <stdlib.h>

enum { NO_SLOT = -1, NO_CODE = -1 };

/* Rising with how much is lost when the fallback shows instead. */
enum importance {
	IMPORTANCE_SPARE_BLOCK, /* the ROM probably has one too */
	IMPORTANCE_HEARTBEAT,
	IMPORTANCE_ACCENT,
	IMPORTANCE_BAR,
	IMPORTANCE_CHARACTER,
	IMPORTANCE_LETTER, /* Greek or Cyrillic: without it, a word would mix alphabets */
	IMPORTANCE_BLOCK,  /* the body of every bar, on a ROM that has none */
	IMPORTANCE_DIGIT,
	IMPORTANCE_CLIENT_GLYPH,
};

/* One bitmap that the frame wants in a slot. */
struct request {
	struct bitmap dots;
	enum cell_role role;
	enum importance importance;
	int cells;
	int slot; /* or NO_SLOT */
};

struct requests {
	const struct charset *charset;
	int count;
	struct request list[CANVAS_HEIGHT_MAX * CANVAS_WIDTH_MAX];
};

static int code_in_rom(const struct charset *charset, char32_t character)
{
	int code = rom_code(charset->rom, character);

	for (int i = 0; i < COUNT(charset->unusable_codes); i++)
		if (code >= charset->unusable_codes[i].first &&
		    code <= charset->unusable_codes[i].last)
			return NO_CODE;
	return code < 0 ? NO_CODE : code;
}

static enum importance importance_of_text(char32_t character, const struct charset *charset)
{
	if (character == CHARACTER_BLOCK)
		return code_in_rom(charset, character) == NO_CODE ? IMPORTANCE_BLOCK
								  : IMPORTANCE_SPARE_BLOCK;
	if (letter_set_can_hold(character))
		return IMPORTANCE_LETTER;
	if (character < LETTER_FIRST && character_base(character))
		return IMPORTANCE_ACCENT;
	return IMPORTANCE_CHARACTER;
}

static enum importance importance_of(const struct cell *cell, const struct charset *charset)
{
	switch (cell->role) {
	case CELL_HEARTBEAT:
		return IMPORTANCE_HEARTBEAT;
	case CELL_HBAR:
	case CELL_VBAR:
		return IMPORTANCE_BAR;
	case CELL_DIGIT:
		return IMPORTANCE_DIGIT;
	case CELL_CLIENT_GLYPH:
		return IMPORTANCE_CLIENT_GLYPH;
	case CELL_TEXT:
		break;
	}
	return importance_of_text(cell->character, charset);
}

/* The bitmap that a cell wants in a slot, or NULL if the ROM serves it or nothing can. */
static const struct bitmap *wanted_bitmap(const struct cell *cell, const struct charset *charset)
{
	if (cell->role >= CELL_HBAR)
		return &cell->dots;
	if (cell->character == CHARACTER_BLOCK && charset->block_in_slot)
		return font_glyph(CHARACTER_BLOCK);
	return code_in_rom(charset, cell->character) == NO_CODE ? font_glyph(cell->character)
								: NULL;
}

/* Its place in the list, or the list's length. */
static int find_request(const struct requests *requests, const struct bitmap *dots)
{
	int at = 0;

	while (at < requests->count && !bitmap_equal(&requests->list[at].dots, dots))
		at++;
	return at;
}

static void add_request(struct requests *requests, const struct cell *cell)
{
	const struct bitmap *dots = wanted_bitmap(cell, requests->charset);

	if (!dots)
		return;
	int at = find_request(requests, dots);
	struct request *request = &requests->list[at];
	if (at == requests->count) {
		*request = (struct request){ .dots = *dots, .role = cell->role, .slot = NO_SLOT };
		requests->count++;
	}
	request->importance = MAX(request->importance, importance_of(cell, requests->charset));
	request->cells++;
}

/* Adds the requests of either the Greek and Cyrillic letters, or all other cells. */
static void add_requests(struct requests *requests, const struct canvas *canvas,
			 const struct picture *picture, bool letters)
{
	for (int y = picture->top; y < picture->top + picture->rows; y++) {
		for (int x = 0; x < canvas->width; x++) {
			const struct cell *cell = &canvas->cells[y][x];
			bool is_letter =
				cell->role == CELL_TEXT && letter_set_can_hold(cell->character);

			if (is_letter == letters)
				add_request(requests, cell);
		}
	}
}

/* The slots that are left for letters, given the frame's other requests. */
static struct alphabet_room room_for_letters(const struct requests *requests)
{
	const struct charset *charset = requests->charset;
	struct alphabet_room room = { .rom = charset->rom,
				      .slots = charset->slots,
				      .spare_slots = charset->slots };

	for (int i = 0; i < requests->count; i++) {
		if (requests->list[i].importance > IMPORTANCE_LETTER && room.slots)
			room.slots--;
		if (requests->list[i].importance >= IMPORTANCE_CHARACTER && room.spare_slots)
			room.spare_slots--;
	}
	return room;
}

static void find_loaded(struct requests *requests, const struct slot_contents *contents)
{
	for (int slot = 0; slot < requests->charset->slots; slot++) {
		int at = find_request(requests, &contents->glyphs[slot]);

		if (contents->known >> slot & 1 && at < requests->count)
			requests->list[at].slot = slot;
	}
}

/* Among equals, what is loaded stays: a letter should not flicker as others scroll past. */
static int most_important_first(const void *first, const void *second)
{
	const struct request *a = first, *b = second;

	if (a->importance != b->importance)
		return (int)b->importance - (int)a->importance;
	if ((a->slot == NO_SLOT) != (b->slot == NO_SLOT))
		return a->slot == NO_SLOT ? 1 : -1;
	if (a->cells != b->cells)
		return b->cells - a->cells;
	return memcmp(&a->dots, &b->dots, sizeof a->dots);
}

/* A slot that is out of sight can be loaded without first blanking the cells that show it. */
static int best_free_slot(unsigned free_slots, unsigned visible, const struct slot_history *history)
{
	unsigned candidates = free_slots & ~visible ? free_slots & ~visible : free_slots;
	int best = __builtin_ctz(candidates);

	for (int slot = best + 1; slot < SLOTS; slot++)
		if (candidates >> slot & 1 && history->last_used[slot] < history->last_used[best])
			best = slot;
	return best;
}

/* It leaves only the requests that got a slot. */
static void assign_slots(struct picture *picture, struct requests *requests, unsigned visible,
			 struct slot_history *history)
{
	unsigned all_slots = (1U << requests->charset->slots) - 1;

	qsort(requests->list, (size_t)requests->count, sizeof *requests->list,
	      most_important_first);
	requests->count = MIN(requests->count, requests->charset->slots);
	history->frame++;
	picture->slots_used = 0;
	for (int i = 0; i < requests->count; i++)
		if (requests->list[i].slot != NO_SLOT)
			picture->slots_used |= 1U << requests->list[i].slot;
	for (int i = 0; i < requests->count; i++) {
		struct request *request = &requests->list[i];

		if (request->slot == NO_SLOT)
			request->slot =
				best_free_slot(all_slots & ~picture->slots_used, visible, history);
		picture->slots_used |= 1U << request->slot;
		picture->glyphs[request->slot] = request->dots;
		history->last_used[request->slot] = history->frame;
	}
}

static int slot_with(const struct requests *granted, const struct bitmap *dots)
{
	int at = dots ? find_request(granted, dots) : granted->count;

	return at < granted->count ? granted->list[at].slot : NO_SLOT;
}

static int dots_apart(const struct bitmap *a, const struct bitmap *b)
{
	int count = 0;

	for (int y = 0; y < CELL_HEIGHT; y++)
		count += __builtin_popcount(a->rows[y] ^ b->rows[y]);
	return count;
}

static int code_for_character(char32_t character, const struct requests *granted)
{
	for (;; character = character_fallback(character)) {
		int code = code_in_rom(granted->charset, character);

		if (code != NO_CODE && character != CHARACTER_BLOCK)
			return code;
		int slot = slot_with(granted, font_glyph(character));
		if (slot != NO_SLOT)
			return slot;
		if (code != NO_CODE)
			return code;
	}
}

/* The end of a bar that got no slot: the nearest step that did, unless its fallback is nearer. */
static int code_for_bar(const struct cell *cell, const struct requests *granted)
{
	const struct bitmap *fallback = font_glyph(cell->character);
	int code = code_for_character(cell->character, granted);
	int distance = fallback ? dots_apart(&cell->dots, fallback) : CELL_WIDTH * CELL_HEIGHT;

	for (int i = 0; i < granted->count; i++) {
		const struct request *request = &granted->list[i];

		if (request->role == cell->role &&
		    dots_apart(&cell->dots, &request->dots) <= distance) {
			distance = dots_apart(&cell->dots, &request->dots);
			code = request->slot;
		}
	}
	return code;
}

static int code_for(const struct cell *cell, const struct requests *granted)
{
	int slot = cell->role >= CELL_HBAR ? slot_with(granted, &cell->dots) : NO_SLOT;

	if (slot != NO_SLOT)
		return slot;
	if (cell->role == CELL_HBAR || cell->role == CELL_VBAR)
		return code_for_bar(cell, granted);
	return code_for_character(cell->character, granted);
}

static void place_cursor(struct picture *picture, const struct canvas *canvas)
{
	int row = canvas->cursor_y - picture->top;
	bool is_here = canvas->cursor != CURSOR_OFF && row >= 0 && row < picture->rows;

	picture->cursor_style = is_here ? canvas->cursor : CURSOR_OFF;
	picture->cursor = is_here ? row * canvas->width + canvas->cursor_x : NO_CURSOR;
}

void glyphs_assign(struct picture *picture, const struct canvas *canvas,
		   const struct charset *charset, const struct slot_contents *contents,
		   struct slot_history *history)
{
	struct canvas fitted = *canvas;
	struct requests requests;

	requests.charset = charset;
	requests.count = 0;
	add_requests(&requests, &fitted, picture, false);
	alphabet_fit(&fitted, picture->top, picture->rows, room_for_letters(&requests),
		     &history->words);
	add_requests(&requests, &fitted, picture, true);
	find_loaded(&requests, contents);
	assign_slots(picture, &requests, contents->visible, history);
	for (int row = 0; row < picture->rows; row++)
		for (int x = 0; x < canvas->width; x++)
			picture->codes[row * canvas->width + x] =
				(uint8_t)code_for(&fitted.cells[picture->top + row][x], &requests);
	place_cursor(picture, canvas);
}

struct slot_swap glyphs_plan_swap(const struct picture *picture,
				  const struct slot_contents *contents)
{
	unsigned stale = picture->slots_used;

	for (int slot = 0; slot < SLOTS; slot++)
		if (contents->known >> slot & 1 &&
		    bitmap_equal(&contents->glyphs[slot], &picture->glyphs[slot]))
			stale &= ~(1U << slot);
	return (struct slot_swap){ stale & ~contents->visible, stale & contents->visible };
}
