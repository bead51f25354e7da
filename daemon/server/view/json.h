/* Writes JSON, minding the commas and the escapes. */
#pragma once

#include <event2/buffer.h>

#include "common/macros.h"

/* Set out, and leave the rest zeroed. */
struct json {
	struct evbuffer *out;
	bool needs_comma;
};

/* key is NULL within an array. bracket is one of { and [, or of } and ]. */
void json_open(struct json *json, const char *key, char bracket);
void json_close(struct json *json, char bracket);

/* Bytes that are not UTF-8 are taken as Latin-1. NULL is null. */
void json_string(struct json *json, const char *key, const char *text);

/* The same, but no more than so many bytes of it. */
void json_string_cut(struct json *json, const char *key, const char *text, size_t limit);

void json_number(struct json *json, const char *key, int64_t number);
void json_bool(struct json *json, const char *key, bool truth);
