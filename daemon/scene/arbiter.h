/* Picks the one screen that shows. Its work does not grow with the number of screens. */
#pragma once

#include "daemon/scene/screen.h"

struct scene;

struct arbiter {
	struct rank {
		TAILQ_HEAD(screen_list, screen) screens;
		struct screen *turn; /* whose turn it is, even while a higher class shows */
	} ranks[PRIORITIES];
	struct screen *shown; /* NULL only between its removal and the next update */
	int64_t shown_since;
	int64_t turn_began;
	bool paused;
};

void arbiter_init(struct arbiter *arbiter);

/* For screen.c, as screens come and go. */
void arbiter_add(struct screen *screen);
void arbiter_remove(struct screen *screen);

void arbiter_set_priority(struct screen *screen, enum priority priority);
void arbiter_set_muted(struct screen *screen, bool muted);

/* Makes it this screen's turn within its class. */
void arbiter_prefer(struct screen *screen);

/* Moves the turn on to the next screen or, backwards, the one before. */
void arbiter_step(struct scene *scene, bool backwards);

/* Expires, rotates and switches as of scene->now. Returns when it next must, or NEVER. */
int64_t arbiter_update(struct scene *scene);

/* Why the shown screen shows, for a person. */
const char *arbiter_reason(const struct scene *scene);
