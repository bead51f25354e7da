#include "daemon/panel/glyphs.h"

#include <stdlib.h>

/* Rising with how much is lost when the stand-in shows instead. */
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
struct need {
	struct bitmap dots;
	enum cell_role role;
	enum importance importance;
	int cells;
	int slot; /* or UNKNOWN */
};

struct needs {
	int count;
	struct need list[VISIBLE_MAX];
};

static enum importance importance_of(const struct cell *cell, enum rom rom)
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
	if (cell->character == CHARACTER_BLOCK)
		return rom_code(rom, CHARACTER_BLOCK) < 0 ? IMPORTANCE_BLOCK
							  : IMPORTANCE_SPARE_BLOCK;
	if (letter_set_can_hold(cell->character))
		return IMPORTANCE_LETTER;
	bool accented_latin = cell->character < LETTER_FIRST && character_base(cell->character);
	return accented_latin ? IMPORTANCE_ACCENT : IMPORTANCE_CHARACTER;
}

/* The bitmap that a cell wants in a slot, or NULL if the ROM serves it or nothing can. */
static const struct bitmap *wanted_bitmap(const struct cell *cell, const struct profile *profile)
{
	if (cell->role >= CELL_HBAR)
		return &cell->dots;
	if (cell->character == CHARACTER_BLOCK && profile->block_in_slot)
		return font_glyph(CHARACTER_BLOCK);
	return rom_code(profile->rom, cell->character) < 0 ? font_glyph(cell->character) : NULL;
}

static struct need *find_need(struct needs *needs, const struct bitmap *dots)
{
	for (int i = 0; i < needs->count; i++)
		if (bitmap_equal(&needs->list[i].dots, dots))
			return &needs->list[i];
	return NULL;
}

static void add_need(struct needs *needs, const struct cell *cell, const struct bitmap *dots,
		     enum rom rom, const struct image *image)
{
	struct need *need = find_need(needs, dots);

	if (!need) {
		need = &needs->list[needs->count++];
		*need = (struct need){ .dots = *dots, .role = cell->role, .slot = UNKNOWN };
		for (int slot = 0; slot < SLOTS; slot++)
			if (image_holds_glyph(image, slot, dots))
				need->slot = slot;
	}
	need->importance = MAX(need->importance, importance_of(cell, rom));
	need->cells++;
}

/* The slots that are left for letters, given the frame's other needs. */
static struct alphabet_room room_for_letters(const struct needs *needs, enum rom rom)
{
	struct alphabet_room room = { .rom = rom, .slots = SLOTS, .spare_slots = SLOTS };

	for (int i = 0; i < needs->count; i++) {
		if (needs->list[i].importance > IMPORTANCE_LETTER && room.slots)
			room.slots--;
		if (needs->list[i].importance >= IMPORTANCE_CHARACTER && room.spare_slots)
			room.spare_slots--;
	}
	return room;
}

/* Adds the needs of either the Greek and Cyrillic letters, or all other cells. */
static void add_needs(struct needs *needs, const struct canvas *canvas, int top, int rows,
		      bool letters, const struct profile *profile, const struct image *image)
{
	for (int y = top; y < top + rows; y++) {
		for (int x = 0; x < canvas->width; x++) {
			const struct cell *cell = &canvas->cells[y][x];
			bool is_letter =
				cell->role == CELL_TEXT && letter_set_can_hold(cell->character);
			const struct bitmap *dots =
				is_letter == letters ? wanted_bitmap(cell, profile) : NULL;

			if (dots)
				add_need(needs, cell, dots, profile->rom, image);
		}
	}
}

/* Among equals, what is loaded stays: a letter should not flicker as others scroll past. */
static int most_deserving_first(const void *first, const void *second)
{
	const struct need *a = first, *b = second;

	if (a->importance != b->importance)
		return (int)b->importance - (int)a->importance;
	if ((a->slot == UNKNOWN) != (b->slot == UNKNOWN))
		return a->slot == UNKNOWN ? 1 : -1;
	return a->cells != b->cells ? b->cells - a->cells
				    : memcmp(&a->dots, &b->dots, sizeof a->dots);
}

/* A slot that is out of sight can be reloaded without first blanking the cells that show it. */
static int best_free_slot(unsigned taken, unsigned visible, const struct slot_history *history)
{
	unsigned unseen = ~(taken | visible) & ((1U << SLOTS) - 1),
		 candidates = unseen ? unseen : ~taken;
	int best = __builtin_ctz(candidates);

	for (int slot = best + 1; slot < SLOTS; slot++)
		if (candidates >> slot & 1 && history->last_used[slot] < history->last_used[best])
			best = slot;
	return best;
}

static void hand_out_slots(struct picture *picture, struct needs *needs, unsigned visible,
			   struct slot_history *history)
{
	qsort(needs->list, (size_t)needs->count, sizeof *needs->list, most_deserving_first);
	needs->count = MIN(needs->count, SLOTS);
	history->frame++;
	for (int i = 0; i < needs->count; i++)
		if (needs->list[i].slot != UNKNOWN)
			picture->slots_used |= 1U << needs->list[i].slot;
	for (struct need *need = needs->list; need < needs->list + needs->count; need++) {
		if (need->slot == UNKNOWN)
			need->slot = best_free_slot(picture->slots_used, visible, history);
		picture->slots_used |= 1U << need->slot;
		picture->glyphs[need->slot] = need->dots;
		history->last_used[need->slot] = history->frame;
	}
}

static int dots_apart(const struct bitmap *a, const struct bitmap *b)
{
	int count = 0;

	for (int y = 0; y < CELL_HEIGHT; y++)
		count += __builtin_popcount(a->rows[y] ^ b->rows[y]);
	return count;
}

static uint8_t code_for_character(char32_t character, struct needs *granted, enum rom rom)
{
	for (;; character = character_stand_in(character)) {
		int code = rom_code(rom, character);

		if (code >= 0 && character != CHARACTER_BLOCK)
			return (uint8_t)code;
		const struct bitmap *glyph = font_glyph(character);
		const struct need *need = glyph ? find_need(granted, glyph) : NULL;
		if (need)
			return (uint8_t)need->slot;
		if (code >= 0)
			return (uint8_t)code;
	}
}

/* The end of a bar that got no slot: the nearest step that did, if its stand-in is no nearer. */
static uint8_t code_for_bar(const struct cell *cell, struct needs *granted, enum rom rom)
{
	const struct bitmap *stand_in = font_glyph(cell->character);
	uint8_t code = code_for_character(cell->character, granted, rom);
	int distance = stand_in ? dots_apart(&cell->dots, stand_in) : CELL_WIDTH * CELL_HEIGHT;

	for (const struct need *need = granted->list; need < granted->list + granted->count;
	     need++) {
		if (need->role == cell->role && dots_apart(&cell->dots, &need->dots) <= distance) {
			distance = dots_apart(&cell->dots, &need->dots);
			code = (uint8_t)need->slot;
		}
	}
	return code;
}

static uint8_t code_for(const struct cell *cell, struct needs *granted, enum rom rom)
{
	const struct need *need = cell->role >= CELL_HBAR ? find_need(granted, &cell->dots) : NULL;

	if (need)
		return (uint8_t)need->slot;
	if (cell->role == CELL_HBAR || cell->role == CELL_VBAR)
		return code_for_bar(cell, granted, rom);
	return code_for_character(cell->character, granted, rom);
}

void glyphs_assign(struct picture *picture, const struct canvas *canvas,
		   const struct profile *profile, int controller, const struct layout *layout,
		   const struct image *image, struct slot_history *history)
{
	static const int cursor_bits[] = {
		[CURSOR_ON] = CONTROL_CURSOR | CONTROL_BLINK,
		[CURSOR_UNDER] = CONTROL_CURSOR,
		[CURSOR_BLOCK] = CONTROL_BLINK,
	};
	int width = profile->width, rows = profile->height / profile->controllers,
	    top = controller * rows;
	struct needs needs = { 0 };
	struct canvas fitted = *canvas;

	*picture = (struct picture){ .control = OP_CONTROL | CONTROL_DISPLAY, .cursor = UNKNOWN };
	add_needs(&needs, &fitted, top, rows, false, profile, image);
	alphabet_fit(&fitted, top, rows, room_for_letters(&needs, profile->rom), &history->words);
	add_needs(&needs, &fitted, top, rows, true, profile, image);
	hand_out_slots(picture, &needs, image_visible_slots(image, layout), history);
	for (int i = 0; i < layout->visible_count; i++)
		picture->codes[i] =
			code_for(&fitted.cells[top + i / width][i % width], &needs, profile->rom);
	if (canvas->cursor != CURSOR_OFF && canvas->cursor_y / rows == controller) {
		picture->control |= cursor_bits[canvas->cursor];
		picture->cursor = (canvas->cursor_y - top) * width + canvas->cursor_x;
	}
}
