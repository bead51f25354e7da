/* What has changed in the scene since it was last worked out. Only dirty.c writes these flags. */
#pragma once

#include <stdbool.h>

struct scene;
struct screen;
struct client;

struct dirty {
	bool turns;   /* another screen may have to show, or the next switch may have moved */
	bool picture; /* the screen that shows may look different */
};

void dirty_mark_turns(struct scene *scene);
void dirty_mark_picture(struct scene *scene);

/* These mark the picture only if the screen, or one of the client's, is the one that shows. */
void dirty_mark_screen(const struct screen *screen);
void dirty_mark_client(const struct client *client);

/* For the hub, once it has made a frame. */
void dirty_clear(struct scene *scene);
