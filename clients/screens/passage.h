/* The text of a reading, or one line of it, and the fields that can be picked out of that. */
#pragma once

#include "common/macros.h"

/* A line or a field is cut to this. A name is looked for in all of the text. */
enum { PASSAGE_LINE_MAX = 1000 };

struct passage {
	char *text;
	struct json_object *json; /* NULL unless the text, or its first line, is JSON */
};

/* It copies the text. JSON takes time and memory, so it is parsed only if that is asked for. */
void passage_init(struct passage *passage, const char *text, size_t length, bool parses_json);
void passage_finish(struct passage *passage);

/* The first line, as it was read. */
void passage_copy_line(const struct passage *passage, char line[PASSAGE_LINE_MAX + 1]);

/* A field of that line, from 1. */
bool passage_pick_numbered(const struct passage *passage, int number,
			   char field[PASSAGE_LINE_MAX + 1]);

enum picked {
	PICKED_NOTHING,
	PICKED_TEXT,
	PICKED_COLLECTION, /* a list or an object of JSON */
	PICKED_EMPTY,	   /* such a one with nothing in it, or JSON's false */
};

enum picked passage_pick_named(const struct passage *passage, const char *name,
			       char field[PASSAGE_LINE_MAX + 1]);

/* For a person who has given a wrong name: those that there are in its place, with commas. */
void passage_list_names(const struct passage *passage, const char *name, char *list, size_t size);
