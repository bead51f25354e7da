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
