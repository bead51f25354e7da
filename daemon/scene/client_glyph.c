#include "daemon/scene/client_glyph.h"

#include "daemon/scene/account.h"
#include "daemon/scene/dirty.h"

/* An index goes by name, so the character's number is spelt out. */
struct glyph_name {
	char text[12];
};

static struct glyph_name name_of(char32_t character)
{
	struct glyph_name name = { "" };

	for (int i = 0; character; character >>= 4)
		name.text[i++] = (char)('a' + character % 16);
	return name;
}

struct client_glyph *client_glyph_find(const struct client *client, char32_t character)
{
	if (!client->glyphs.count)
		return NULL;
	struct glyph_name name = name_of(character);
	return index_find(&client->glyphs, name.text);
}

bool client_glyph_set(struct client *client, char32_t character, const struct bitmap *dots,
		      char32_t fallback, struct error *error)
{
	struct client_glyph *glyph = client_glyph_find(client, character);
	struct glyph_name name = name_of(character);

	if (!glyph) {
		glyph = account_add_named(client, &client->glyphs, sizeof *glyph, name.text, error);
		if (!glyph)
			return false;
		LIST_INSERT_HEAD(&client->glyph_list, glyph, link);
	}
	glyph->character = character;
	glyph->dots = *dots;
	glyph->fallback = fallback;
	dirty_mark_client(client);
	return true;
}

bool client_glyph_remove(struct client *client, char32_t character, struct error *error)
{
	struct client_glyph *glyph = client_glyph_find(client, character);

	if (!glyph)
		return fail(error, "Unknown glyph");
	LIST_REMOVE(glyph, link);
	account_remove_named(client, &client->glyphs, glyph);
	dirty_mark_client(client);
	return true;
}
