#include "daemon/text/alphabet.h"

#include "daemon/text/letter_forms.h"

/* The order in which words get the slots. */
enum claim { CLAIM_STILL, CLAIM_SHOWN_HERE, CLAIM_SHOWN_ON_OTHER_ROW, CLAIM_NEW, CLAIMS };

struct word {
	const struct strip *line;
	int y;
	int from, to; /* columns; a moving word may reach beyond its line's window */
	uint32_t hash;
	enum claim claim;
	enum { UNDECIDED, NATIVE, LATIN } alphabet;
};

struct word_list {
	struct strip still_lines[CANVAS_HEIGHT_MAX];
	struct word words[ALPHABET_WORDS_MAX];
	int count;
	struct letter_forms forms;
	int slots;
};

static char32_t letter_at(const struct strip *line, int x)
{
	if (x < -STRIP_MARGIN || x >= CANVAS_WIDTH_MAX + STRIP_MARGIN)
		return 0;
	return line->text[x + STRIP_MARGIN];
}

static bool shows_letter(const struct cell *cell)
{
	return cell->role == CELL_TEXT && letter_set_can_hold(cell->character);
}

/* The letters of a row that are not part of its moving text. */
static void read_still_line(struct strip *line, const struct canvas *canvas, int y)
{
	const struct strip *moving = &canvas->strips[y];

	*line = (struct strip){ .right = canvas->width };
	for (int x = 0; x < canvas->width; x++) {
		const struct cell *cell = &canvas->cells[y][x];
		bool moves = x >= moving->left && x < moving->right &&
			     letter_at(moving, x) == cell->character;

		if (shows_letter(cell) && !moves) {
			line->text[x + STRIP_MARGIN] = (char16_t)cell->character;
			letter_set_add(&line->letters, cell->character);
		}
	}
}

static void find_words(struct word_list *list, const struct strip *line, int y, enum claim claim)
{
	for (int x = line->left; x < line->right; x++) {
		struct word word = { .line = line, .y = y, .from = x, .claim = claim };

		if (!letter_at(line, x))
			continue;
		while (letter_at(line, word.from - 1))
			word.from--;
		for (x = word.from; letter_at(line, x); x++)
			word.hash = word.hash * 1031 + letter_at(line, x);
		word.to = x;
		list->words[list->count++] = word;
	}
}

static void add_glyphs(struct letter_set *glyphs, const struct word_list *list,
		       const struct word *word, int left, int right)
{
	for (int x = MAX(word->from, left); x < MIN(word->to, right); x++) {
		char32_t form = letter_forms_get(&list->forms, letter_at(word->line, x));

		if (letter_set_has(&list->forms.in_slots, form))
			letter_set_add(glyphs, form);
	}
}

/*
 * Whether the native words fit the slots, once the line has scrolled by so many cells. Where other
 * lines will be by then is not known, so looking ahead counts all of each word that they show.
 */
static bool fits(const struct word_list *list, const struct strip *line, int shift,
		 bool looks_ahead)
{
	struct letter_set glyphs = { 0 };

	for (int i = 0; i < list->count; i++) {
		const struct word *word = &list->words[i];

		if (word->alphabet != NATIVE)
			continue;
		if (word->line == line)
			add_glyphs(&glyphs, list, word, line->left + shift, line->right + shift);
		else if (looks_ahead)
			add_glyphs(&glyphs, list, word, word->from, word->to);
		else
			add_glyphs(&glyphs, list, word, word->line->left, word->line->right);
	}
	return letter_set_count(&glyphs) <= list->slots;
}

static void decide_for_now(const struct word_list *list, struct word *word)
{
	word->alphabet = NATIVE;
	if (!fits(list, word->line, 0, false))
		word->alphabet = LATIN;
}

static void decide_for_whole_passage(const struct word_list *list, struct word *word)
{
	int first = MIN(word->from - word->line->left, 0);
	int last = MAX(word->to - word->line->right, 0);
	struct letter_set own_glyphs = { 0 };

	word->alphabet = NATIVE;
	add_glyphs(&own_glyphs, list, word, word->from, word->to);
	if (!letter_set_count(&own_glyphs))
		return;
	for (int shift = first; shift <= last && word->alphabet == NATIVE; shift++)
		if (!fits(list, word->line, shift, true))
			word->alphabet = LATIN;
}

static void recall(struct word *word, const struct alphabet_history *history)
{
	for (int i = 0; i < history->count && word->claim > CLAIM_SHOWN_HERE; i++) {
		const struct past_word *past = &history->words[i];

		if (past->hash != word->hash)
			continue;
		word->claim = past->y == word->y ? CLAIM_SHOWN_HERE : CLAIM_SHOWN_ON_OTHER_ROW;
		word->alphabet = past->was_latin ? LATIN : UNDECIDED;
	}
}

static void remember(struct alphabet_history *history, const struct word_list *list)
{
	history->count = 0;
	for (const struct word *word = list->words; word < list->words + list->count; word++)
		if (word->claim != CLAIM_STILL)
			history->words[history->count++] =
				(struct past_word){ word->hash, (uint8_t)word->y,
						    word->alphabet == LATIN };
}

static void decide_all(struct word_list *list, const struct alphabet_history *history)
{
	for (int i = 0; i < list->count; i++)
		recall(&list->words[i], history);
	for (enum claim claim = CLAIM_STILL; claim < CLAIMS; claim++) {
		for (struct word *word = list->words; word < list->words + list->count; word++) {
			if (word->claim != claim || word->alphabet != UNDECIDED)
				continue;
			if (claim <= CLAIM_SHOWN_HERE)
				decide_for_now(list, word);
			else
				decide_for_whole_passage(list, word);
		}
	}
}

/* Other widgets may cover part of a moving word. */
static void write_word(struct canvas *canvas, const struct word_list *list, const struct word *word)
{
	const struct strip *line = word->line;

	for (int x = MAX(word->from, line->left); x < MIN(word->to, line->right); x++) {
		struct cell *cell = &canvas->cells[word->y][x];
		bool is_still = letter_at(&list->still_lines[word->y], x) != 0;

		if (!shows_letter(cell) || is_still != (word->claim == CLAIM_STILL))
			continue;
		if (word->alphabet == LATIN)
			cell->character = letter_forms_latin(cell->character);
		else
			cell->character = letter_forms_get(&list->forms, cell->character);
	}
}

void alphabet_fit(struct canvas *canvas, int top, int rows, struct alphabet_room room,
		  struct alphabet_history *history)
{
	struct letter_set letters = { 0 };
	struct word_list list;

	list.count = 0;
	list.slots = room.slots;
	for (int y = top; y < top + rows; y++) {
		read_still_line(&list.still_lines[y], canvas, y);
		find_words(&list, &list.still_lines[y], y, CLAIM_STILL);
		find_words(&list, &canvas->strips[y], y, CLAIM_NEW);
		/* With what is out of sight, so that no letter changes its form as it scrolls. */
		letter_set_add_all(&letters, &list.still_lines[y].letters);
		letter_set_add_all(&letters, &canvas->strips[y].letters);
	}
	if (list.count)
		letter_forms_choose(&list.forms, &letters, room.rom, room.spare_slots);
	decide_all(&list, history);
	remember(history, &list);
	for (int i = 0; i < list.count; i++)
		write_word(canvas, &list, &list.words[i]);
}
