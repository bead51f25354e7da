/*
 * Picks the one screen that shows.
 *
 * Each priority class is a list of screens, and one of them holds the turn. The holder of the
 * highest class shows. A class keeps its holder while a higher class shows, and a screen keeps
 * what it has used of its turn, so an interruption only delays the rotation.
 *
 * The info and foreground classes rotate in rounds, from the first screen to the last. New screens
 * join at the end. So that a stream of new screens cannot make a round endless, a round takes in
 * newcomers only once; later ones wait for the next round.
 *
 * In the other classes the holder stays, as in LCDd, unless it is a kept message. Those take turns
 * among themselves, in the order in which they came. In the idle class, a newcomer takes the turn.
 */
#pragma once

#include "daemon/scene/screen.h"

struct scene;

struct priority_class {
	TAILQ_HEAD(screen_list, screen) screens;
	struct screen *holder; /* of the turn; NULL only if there is no screen */
	int64_t clock;	       /* runs while a screen of this class shows */
	uint64_t last_ticket;  /* screens are numbered as they join */
	uint64_t round_end;    /* the highest ticket that takes part in this round */
	bool round_extended;
	int kept_count; /* the screens that belong to kept messages */
};

struct arbiter {
	struct priority_class classes[PRIORITIES];
	struct screen *shown; /* NULL only between its removal and the next update */
	bool paused;
};

void arbiter_init(struct arbiter *arbiter);

/* Runs the clocks of the screen that shows, of its turn and of its class. */
void arbiter_count_time(struct arbiter *arbiter, int64_t elapsed);

/* For screen.c, as screens come and go. */
void arbiter_add(struct screen *screen);
void arbiter_remove(struct screen *screen);

void arbiter_set_priority(struct screen *screen, enum priority priority);
void arbiter_hide(struct screen *screen, bool hidden_by_user);

/* The screen has become a part of the kept message with this number. */
void arbiter_keep(struct screen *screen, uint64_t message_number);

/* Gives this screen a whole turn within its class, from now. */
void arbiter_give_turn(struct screen *screen);

/* Gives the turn to the next screen or, backwards, the one before. */
void arbiter_step(struct scene *scene, bool backwards);

/* Whether new screens may go first in this screen's class: not if one has waited over a round. */
bool arbiter_may_interrupt(const struct screen *screen);

/* Puts the screen ahead of the holder of the turn, which later goes on with the rest of its own. */
void arbiter_interrupt(struct screen *screen);

/* Moves the screen to just after another of its class. */
void arbiter_move_after(struct screen *screen, struct screen *other);

/* Gives the screen the place and the turn of another of its class, which is about to go. */
void arbiter_replace(struct screen *screen, struct screen *old);

/* Passes on the turns that are used up, and returns the screen that should show. */
struct screen *arbiter_choose(struct scene *scene);

/* Makes it the screen that shows, and tells the clients. */
void arbiter_show(struct scene *scene, struct screen *screen);

/* When the turn of the screen that shows will end, or NEVER. */
int64_t arbiter_turn_end(const struct scene *scene);

/* The class that a screen is in: its priority, unless the user has hidden it. */
enum priority arbiter_class(const struct screen *screen);

int64_t arbiter_turn_length(const struct screen *screen);

/* Why the shown screen shows, for a person. */
const char *arbiter_reason(const struct scene *scene);
