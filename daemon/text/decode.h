/* Turns the bytes that a client sent into characters, one for each cell. */
#pragma once

#include "common/error.h"
#include "daemon/text/character.h"

/* How to read a string that is not valid UTF-8. ENCODING_RAW reads no string as UTF-8. */
enum encoding {
	ENCODING_LATIN1,
	ENCODING_LATIN9,
	ENCODING_KOI8_R,
	ENCODING_CP1251,
	ENCODING_8859_5,
	ENCODING_RAW,
};

/* As iconv knows them, but for the last. NULL-terminated. */
extern const char *const encoding_names[];

struct decoder {
	enum encoding encoding;
	char32_t upper_half[128];
};

/* Not to be copied: characters may point into it. */
struct decoded {
	char32_t *characters;
	int length;
	char32_t short_text[128];
};

bool decoder_init(struct decoder *decoder, enum encoding encoding, struct error *error);

/* Fails only for lack of memory. After success, call decoded_finish(). */
bool decode(const struct decoder *decoder, const char *bytes, struct decoded *text,
	    struct error *error);
void decoded_finish(struct decoded *text);

/* The character of a string that fills exactly one cell, or 0. */
char32_t decode_one(const struct decoder *decoder, const char *bytes);

/* How many cells a string fills. */
int decode_width(const struct decoder *decoder, const char *bytes);
