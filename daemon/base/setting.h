/* One row of a settings table, and how its value is read from text and written back. */
#pragma once

#include <stdio.h>

#include "common/error.h"

enum setting_type {
	SETTING_BOOL,	  /* bool */
	SETTING_INT,	  /* int, decimal or 0x hexadecimal */
	SETTING_HEX,	  /* the same, written as hexadecimal */
	SETTING_BYTES,	  /* int, with K or M allowed */
	SETTING_DURATION, /* int milliseconds; "off" is 0, and "auto" is as below */
	SETTING_PERCENT,  /* int thousandths; "auto" is -1, where low allows that */
	SETTING_COLOUR,	  /* int 0xRRGGBB, or a name */
	SETTING_CHOICE,	  /* an enum: the index of one of the choices */
	SETTING_TEXT,	  /* char[] */
	SETTING_LIST,	  /* char[], an entry for each time the key stands, each ended by LF */
};

enum { SETTING_COLOUR_DIGITS = 6, SETTING_COLOURS = 7 };

/* Those that have a name. */
extern const struct setting_colour {
	const char *name;
	int value;
} setting_colours[SETTING_COLOURS];

/* Its place among those, or SETTING_COLOURS. */
int setting_find_colour(int value);
enum { SETTING_DAY = 24 * 60 * 60 * 1000 }; /* the longest of most durations */

struct setting {
	const char *key; /* NULL ends a table */
	enum setting_type type;
	bool reloadable;
	size_t offset, size;
	const char *initial; /* NULL leaves the value zeroed */
	int low, high;
	const char *const *choices;
	bool (*check)(const char *text, struct error *error); /* for text and list entries */
};

/* The first four members of a row whose key is also the name of a member of the struct. */
#define SETTING(options, member, kind)                                                             \
	.key = #member, .type = SETTING_##kind, .offset = offsetof(struct options, member),        \
	.size = sizeof(((struct options *)0)->member)

/* The error says what is allowed; the caller adds where and which key. */
bool setting_parse(const struct setting *setting, void *options, const char *text,
		   struct error *error);

/* Writes "key = value" lines that read back to the same value. */
void setting_write(const struct setting *setting, const void *options, FILE *stream);

/* 1 for yes, 0 for no, in any of their spellings, or -1. */
int setting_parse_bool(const char *text);

/* Copies the next entry of a list into entry and moves past it. False at the end. */
bool setting_next_entry(const char **list, char *entry, size_t size);

/* The same for the words of a value, which commas or blanks divide. */
bool setting_next_word(const char **words, char *word, size_t size);
