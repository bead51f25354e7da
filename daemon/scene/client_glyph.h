/* A client's own drawing of a character. */
#pragma once

#include "daemon/scene/client.h"
#include "daemon/text/font.h"

struct client_glyph {
	const char *name;
	LIST_ENTRY(client_glyph) link;
	struct bitmap dots;
	char32_t character, fallback;
};

bool client_glyph_set(struct client *client, char32_t character, const struct bitmap *dots,
		      char32_t fallback, struct error *error);
bool client_glyph_remove(struct client *client, char32_t character, struct error *error);

/* NULL if the client has not drawn it. */
struct client_glyph *client_glyph_find(const struct client *client, char32_t character);
