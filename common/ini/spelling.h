/* Finds the word that a misspelt one was meant to be. */
#pragma once

/* Set word, and leave the rest zeroed. */
struct spelling {
	const char *word;
	const char *nearest; /* NULL while nothing has come close */
	int distance;
};

void spelling_consider(struct spelling *spelling, const char *candidate);
