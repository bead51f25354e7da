/* A client and what it owns, all of which counts toward its limit of memory. */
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

	/* Takes an event, without its LF. A prompt one follows a person's action. May be NULL. */
	void (*notify)(void *context, const char *line, bool prompt);
	void *context;
};

struct client *client_create(struct scene *scene, struct error *error);
struct client *client_create_builtin(struct scene *scene, struct error *error);

/* NULL is allowed. */
void client_destroy(struct client *client);

/* Zeroed memory that is charged to the client, until client_free(), which allows NULL. */
void *client_allocate(struct client *client, size_t size, struct error *error);
void client_free(struct client *client, void *memory);

/* For memory that is held elsewhere on the client's behalf. */
bool client_charge(struct client *client, size_t size, struct error *error);
void client_refund(struct client *client, size_t size);

/* What client_add_named() charges for an object of that size. */
size_t client_cost_of_named(size_t size, const char *name);

/* Like client_allocate(), for an object whose first member is its name, which is copied. */
void *client_allocate_named(struct client *client, size_t size, const char *name,
			    struct error *error);

/* The same, and it joins the index. */
void *client_add_named(struct client *client, struct index *index, size_t size, const char *name,
		       struct error *error);
void client_remove_named(struct client *client, struct index *index, void *object);

/* Replaces a string that the client owns. On failure the old one stays. */
bool client_set_string(struct client *client, char **string, const char *value,
		       struct error *error);

void client_notify(const struct client *client, bool prompt, const char *format, ...) PRINTF(3);

/* Something that bears on all its screens has changed. */
void client_touch(const struct client *client);
