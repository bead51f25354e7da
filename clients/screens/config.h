/* A screens file, as it was read. Nothing in it changes while the client runs. */
#pragma once

#include <stdio.h>

#include "clients/screens/built_in.h"
#include "clients/screens/number.h"
#include "common/clock.h"
#include "common/error.h"
#include "daemon/text/font.h"
#include "protocol/priority.h"

enum {
	CONFIG_VALUES_MAX = 1024,
	CONFIG_FOLLOWED_MAX = 64,
	CONFIG_SCREENS_MAX = 250,
	CONFIG_ROWS_MAX = 64,	    /* of a screen */
	CONFIG_CONDITIONS_MAX = 64, /* of a screen */
	CONFIG_ROW_BYTES_MAX = 1000,
	CONFIG_PIECES_MAX = 64, /* of a row */
	CONFIG_ACTIONS_MAX = 300,
	CONFIG_GLYPHS_MAX = 256,
	CONFIG_NAME_MAX = 64,
};

#define CONFIG_USUAL_EVERY (5 * SECOND)
#define CONFIG_USUAL_TIMEOUT (10 * SECOND)

enum value_source { SOURCE_NONE, SOURCE_FILE, SOURCE_COMMAND, SOURCE_FOLLOW, SOURCE_BUILT_IN };

struct value_config {
	const char *name;
	int line; /* of its heading in the file */
	enum value_source source;
	const char *text; /* the path, or the command */
	const struct built_in *built_in;
	int64_t every;		  /* NEVER for "once" */
	int64_t timeout, expires; /* the last may be NEVER */
	double scale, offset;

	bool is_used;
	bool decides_pages; /* "when" or "each" names it */
	bool is_split;	    /* "each" names it, so all of its lines are kept */
	bool is_graphed;
	bool has_named_fields;
};

static inline bool config_is_scaled(const struct value_config *value)
{
	return value->scale != 1 || value->offset != 0;
}

enum { NO_VALUE = -1, NO_GLYPH = -1 };

/* As in "pool", "pool.2" or "ups.battery.charge". */
struct reference {
	int value;	  /* its place among the values, or NO_VALUE */
	int field;	  /* from 1, or 0 */
	const char *name; /* of a field, or NULL */
};

static inline bool reference_is_whole(struct reference reference)
{
	return !reference.field && !reference.name;
}

/* Places among the values, each once. */
struct value_list {
	int *values;
	int count;
};

struct condition {
	struct reference reference;
	enum comparison {
		IS_NOT_EMPTY,
		IS_EQUAL,
		IS_NOT_EQUAL,
		IS_LESS,
		IS_AT_MOST,
		IS_GREATER,
		IS_AT_LEAST,
	} comparison;
	struct reference other; /* or else, with NO_VALUE */
	const char *constant;
};

struct format {
	enum { FORMAT_PLAIN, FORMAT_DURATION, FORMAT_BYTES, FORMAT_TIME } kind;
	const char *pattern; /* of a time */
	char alignment;	     /* '<', '^', '>' or none */
	bool has_plus, has_zeros;
	int width; /* or 0 */
	int decimals;
};

/* A row is a list of these. */
struct piece {
	enum piece_kind {
		PIECE_TEXT,
		PIECE_VALUE,
		PIECE_TIME,
		PIECE_GLYPH,
		PIECE_ROOM,
		PIECE_BAR,
		PIECE_GRAPH,
		PIECE_IF,
		PIECE_ELSE,
	} kind;
	enum manner {
		MANNER_PLAIN,
		MANNER_BIG,
		MANNER_SCROLLING
	} manner;	  /* of a value or a time */
	const char *text; /* or the pattern of a time */
	struct reference reference;
	struct format format;
	double low, high;
	int trace, glyph; /* places among the config's */
	struct condition condition;
	int skip_to; /* the piece that follows an {else}, or an {if} that does not hold */
};

struct row_config {
	struct piece *pieces;
	int count;
	struct value_list uses;
	int64_t clock_step; /* a second or a minute; NEVER if it has no time */
};

/* A series of readings that graphs draw. */
struct trace_config {
	struct reference reference;
	bool is_of_each_line;
};

struct glyph_config {
	const char *name;
	int line;
	struct bitmap dots;
	int row_count;
};

struct screen_config {
	const char *name;
	int line;
	struct row_config *rows;
	struct condition *conditions;
	int row_count, condition_count;
	struct reference each;
	struct value_list deciders; /* the values that "when" and "each" name */
	enum priority priority;
	int duration;	       /* in ticks; 0 for the daemon's usual one */
	int speed;	       /* as the protocol counts it */
	const char *backlight; /* or NULL */
};

enum { IN_MENU = -1 };

/* A command that a key or an entry of the menu runs. */
struct action_config {
	int screen;	   /* on which its key counts, or IN_MENU */
	const char *label; /* or the key's name */
	const char *command;
	bool asks_first;
};

struct config {
	char *text; /* of the file; the strings point into it, or into the texts that are kept */
	struct kept_text *kept_texts;
	struct value_config *values;
	struct screen_config *screens;
	struct trace_config *traces;
	struct glyph_config *glyphs;
	struct action_config *actions;
	int value_count, screen_count, trace_count, glyph_count, action_count;
	const char *menu_title;

	struct config_warning {
		int line;
		const char *text;
	} * warnings;
	int warning_count;
	int line; /* that is being read */
};

struct config *config_create(void);
void config_destroy(struct config *config);

/* Both go by name, in any letter case, and return a place or NO_VALUE and NO_GLYPH. */
int config_find_value(const struct config *config, const char *name);
int config_find_glyph(const struct config *config, const char *name);

/* A copy that lasts as long as the config. */
const char *config_keep_text(struct config *config, const char *text);

/* Of something on the present line that is allowed, but is probably not what was meant. */
void config_warn(struct config *config, const char *format, ...) PRINTF(2);
