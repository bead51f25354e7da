/* A client and what it owns. */
#pragma once

#include "daemon/scene/screen.h"

struct client {
	struct scene *scene;
	TAILQ_ENTRY(client) link;
	unsigned serial;
	bool builtin; /* the daemon's own, which no limit binds */
	char *name;   /* or NULL */
	size_t memory;

	TAILQ_HEAD(, screen) screens;
	struct index screen_index, keys, glyphs;
	LIST_HEAD(, client_glyph) glyph_list;
	struct backlight backlight;

	/* Kept by the menu, which must let go of them before the client is destroyed. */
	struct item *menu;
	struct index menu_items;

	/* Takes an event, without its LF; see notify.h. May be NULL. */
	void (*notify)(void *context, const char *line, bool urgent);
	void *context;
};

struct client *client_create(struct scene *scene, struct error *error);
struct client *client_create_builtin(struct scene *scene, struct error *error);

/* NULL is allowed. */
void client_destroy(struct client *client);
