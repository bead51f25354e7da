/*
 * Keeps each Greek or Cyrillic word in one alphabet. When its letters do not fit the glyph slots
 * even in their simpler forms, a whole word is transliterated.
 *
 * Words that stand still get the slots first, in reading order. A word that scrolls is decided as
 * it comes into view, for the whole of its passage, and the history holds it to that.
 */
#pragma once

#include "daemon/text/canvas.h"
#include "daemon/text/rom.h"

/* A row has at most two lines of words, a still one and a moving one, of one letter each. */
enum { ALPHABET_WORDS_MAX = CANVAS_HEIGHT_MAX * CANVAS_WIDTH_MAX };

/* The moving words of the last frame. Starts out zeroed. */
struct alphabet_history {
	int count;
	struct past_word {
		uint32_t hash;
		uint8_t y;
		bool was_latin;
	} words[ALPHABET_WORDS_MAX / 2];
};

struct alphabet_room {
	enum rom rom;
	int slots;	 /* that letters may take */
	int spare_slots; /* how many of those nothing else wants */
};

/* Changes the letters in so many rows from the top one, so that they need room.slots at most. */
void alphabet_fit(struct canvas *canvas, int top, int rows, struct alphabet_room room,
		  struct alphabet_history *history);
