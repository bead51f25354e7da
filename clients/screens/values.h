/* What each value is just now, and what follows from that for a field, a condition or a graph. */
#pragma once

#include "clients/screens/config.h"

enum { VALUES_LINES_MAX = 1000, VALUES_LINE_BYTES_MAX = 1000, VALUES_TRACE_LENGTH = 40 };

struct value {
	char **lines; /* the first; for "each", all that are not blank */
	int line_count;
	bool is_known, has_failed;
	bool has_text; /* on any line */
	int64_t expires_at;
};

struct trace {
	struct trace_line {
		float readings[VALUES_TRACE_LENGTH]; /* the newest last; NAN for none */
	} * lines;
	int line_count;
};

struct values {
	const struct config *config;
	struct value *list;
	struct trace *traces;
	bool have_changed, pages_may_change; /* for the caller to clear */
};

void values_init(struct values *values, const struct config *config);
void values_finish(struct values *values);

/* Takes over from another file the values that are read in the same way, and their graphs. */
void values_inherit(struct values *values, struct values *old);

void values_set(struct values *values, int index, const char *text, int64_t now);
void values_fail(struct values *values, int index);

/* Forgets those that are too old, and returns when the next will be. */
int64_t values_expire(struct values *values, int64_t now);

/* On a page of "each", that value's name means one line. */
struct scope {
	const struct values *values;
	int each_value, each_line;
};

struct field {
	bool is_known;
	bool is_number; /* all of the text is one */
	double number;	/* that the text begins with, scaled; or NAN */
	char text[VALUES_LINE_BYTES_MAX + 1];
};

/* The line that a value's name means, as it was read. NULL if it is not known. */
const char *values_line(struct scope scope, int index);

void values_look_up(struct scope scope, struct reference reference, struct field *field);
bool values_hold(struct scope scope, const struct condition *condition);

/* NULL if there has been no reading. */
const struct trace_line *values_trace(struct scope scope, int index);

/* With DECIMALS_AS_READ it has as many as it needs, up to six. */
void values_format_number(char *text, size_t size, double number, int decimals);
