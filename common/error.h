/*
 * The one error convention: a function that can fail takes a struct error last, fills it with a
 * sentence for a person, and returns false or NULL. The caller that knows the context reports it.
 */
#pragma once

#include "common/macros.h"

struct error {
	char text[400];
};

/* The arguments may include error->text, to put context in front of it. */
void error_set(struct error *error, const char *format, ...) PRINTF(2);

#define fail(error, ...) (error_set(error, __VA_ARGS__), false)
#define fail_null(error, ...) (error_set(error, __VA_ARGS__), NULL)

/* For work in many steps, whose first failure stops the rest and is told of at the end. */
struct sticky_error {
	bool is_set;
	struct error error;
};

/* Whether all has gone well. If not, it copies the error. */
static inline bool sticky_error_check(const struct sticky_error *sticky, struct error *error)
{
	if (sticky->is_set)
		*error = sticky->error;
	return !sticky->is_set;
}
