/* What each value is just now, and what follows from that for a field or a graph. */
#pragma once

#include "clients/screens/config.h"
#include "clients/screens/passage.h"

enum { VALUES_LINES_MAX = 1000, VALUES_TRACE_LENGTH = 40 };

enum value_state { VALUE_UNREAD, VALUE_KNOWN, VALUE_EXPIRED, VALUE_FAILED };

struct value {
	enum value_state state;

	/* While it is known. */
	struct passage whole;
	struct passage *lines; /* for "each": those that are not blank */
	int line_count;
	int64_t expires_at;
	bool fails_at_expiry; /* as no new reading can be had */

	bool has_doubt_in_log, has_limit_in_log;
};

struct trace {
	struct trace_line {
		float readings[VALUES_TRACE_LENGTH]; /* the newest last; NAN for none */
	} * lines;
	int line_count;
};

/* On a page of "each", that value's name means one line. */
struct scope {
	struct values *values;
	int each_value, each_line;
};

struct values {
	const struct config *config;
	void (*log)(const char *line);
	void (*on_missing_field)(struct scope scope, struct reference reference); /* may be NULL */
	struct value *list;
	struct trace *traces;
	int64_t first_expiry;		     /* none expires sooner */
	bool have_changed, pages_may_change; /* for the caller to clear */
};

void values_init(struct values *values, const struct config *config, void (*log)(const char *line));
void values_finish(struct values *values);

/* Takes over from another file the values that are read in the same way, and their graphs. */
void values_inherit(struct values *values, struct values *old);

/* The text is as old as the time that is given. */
void values_set(struct values *values, int index, const char *text, int64_t time);

/* A reading has failed. If the value has "expires", its last good one stands until then. */
void values_fail(struct values *values, int index);

/* What it had is wrong, and must not stand. */
void values_discard(struct values *values, int index);

/* Forgets those that are too old, and returns when to call it next. */
int64_t values_expire(struct values *values, int64_t now);

/* A line in the log, after the value's name. */
void values_log(const struct values *values, int index, const char *text);

/* Both log that a value's text is not what is needed, once for each value. */
void values_doubt(struct values *values, int index, const char *text, const char *complaint);
void values_doubt_number(struct values *values, int index, const char *text);

/* What a value's name means there. NULL if it is not known. */
const struct passage *values_passage(struct scope scope, int index);

struct field {
	bool is_known, is_empty;
	double number;	    /* scaled; NAN if it has none */
	bool is_all_number; /* then the text is scaled too */
	bool is_ambiguous;
	char text[PASSAGE_LINE_MAX + 1]; /* without escape sequences */
};

void values_look_up(struct scope scope, struct reference reference, struct field *field);

/* For a bar or a graph. NAN if there is none. */
double values_number(struct scope scope, struct reference reference);

/* NULL if there has been no reading. */
const struct trace_line *values_trace(struct scope scope, int index);
