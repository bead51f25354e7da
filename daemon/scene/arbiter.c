#include "daemon/scene/arbiter.h"

#include <assert.h>

#include "daemon/scene/scene.h"
#include "protocol/clock.h"

void arbiter_init(struct arbiter *arbiter)
{
	for (int priority = 0; priority < PRIORITIES; priority++)
		TAILQ_INIT(&arbiter->ranks[priority].screens);
}

static struct rank *rank_of(const struct screen *screen)
{
	return &screen->client->scene->arbiter
			.ranks[screen->muted ? PRIORITY_HIDDEN : screen->priority];
}

static struct screen *neighbour(const struct screen *screen, bool backwards)
{
	struct screen_list *screens = &rank_of(screen)->screens;
	struct screen *other = backwards ? TAILQ_PREV(screen, screen_list, in_class)
					 : TAILQ_NEXT(screen, in_class);

	if (other)
		return other;
	return backwards ? TAILQ_LAST(screens, screen_list) : TAILQ_FIRST(screens);
}

static bool has_peers(const struct screen *screen)
{
	return neighbour(screen, false) != screen;
}

void arbiter_add(struct screen *screen)
{
	struct rank *rank = rank_of(screen);

	TAILQ_INSERT_TAIL(&rank->screens, screen, in_class);
	if (!rank->turn)
		rank->turn = screen;
	screen->client->scene->needs_arbiter = true;
}

static void leave_rank(struct screen *screen)
{
	struct rank *rank = rank_of(screen);

	if (rank->turn == screen)
		rank->turn = has_peers(screen) ? neighbour(screen, false) : NULL;
	TAILQ_REMOVE(&rank->screens, screen, in_class);
	screen->client->scene->needs_arbiter = true;
}

static void show(struct scene *scene, struct screen *screen)
{
	struct arbiter *arbiter = &scene->arbiter;
	struct screen *before = arbiter->shown;

	if (before == screen)
		return;
	if (before) {
		before->shown_for = screen_clock(before);
		before->scrolled_to = -1;
		client_notify(before->client, false, "ignore %s", before->id);
		if (before->priority == PRIORITY_ALERT)
			scene->last_attention = scene->now;
	}
	arbiter->shown = screen;
	arbiter->shown_since = arbiter->turn_began = scene->now;
	scene->needs_picture = true;
	if (screen)
		client_notify(screen->client, false, "listen %s", screen->id);
}

void arbiter_remove(struct screen *screen)
{
	struct scene *scene = screen->client->scene;

	if (scene->arbiter.shown == screen)
		show(scene, NULL);
	leave_rank(screen);
}

void arbiter_set_priority(struct screen *screen, enum priority priority)
{
	struct scene *scene = screen->client->scene;

	/* Clients repeat this; it must not cost them their place in the rotation. */
	if (screen->priority == priority)
		return;
	if (screen->priority == PRIORITY_ALERT && scene->arbiter.shown == screen)
		scene->last_attention = scene->now;
	leave_rank(screen);
	screen->priority = priority;
	arbiter_add(screen);
	screen_touch(screen);
	if (scene->arbiter.shown == screen && priority < PRIORITY_ALERT)
		rank_of(screen)->turn = screen;
}

void arbiter_set_muted(struct screen *screen, bool muted)
{
	leave_rank(screen);
	screen->muted = muted;
	arbiter_add(screen);
}

void arbiter_prefer(struct screen *screen)
{
	rank_of(screen)->turn = screen;
	screen->client->scene->needs_arbiter = true;
}

/* With nothing else to show, the server screen shows whatever its priority. */
static struct screen *winner(const struct scene *scene)
{
	for (int priority = PRIORITIES - 1; priority > PRIORITY_HIDDEN; priority--)
		if (scene->arbiter.ranks[priority].turn)
			return scene->arbiter.ranks[priority].turn;
	return scene->server_screen;
}

void arbiter_step(struct scene *scene, bool backwards)
{
	struct screen *screen = winner(scene);

	if (screen->priority != PRIORITY_HIDDEN)
		arbiter_prefer(neighbour(screen, backwards));
}

static bool class_rotates(const struct screen *screen)
{
	return screen->priority == PRIORITY_INFO || screen->priority == PRIORITY_FOREGROUND;
}

static int64_t turn_ends(const struct scene *scene)
{
	const struct arbiter *arbiter = &scene->arbiter;

	if (!scene->options.rotate || arbiter->paused || !class_rotates(arbiter->shown) ||
	    !has_peers(arbiter->shown))
		return NEVER;
	return arbiter->turn_began + screen_turn(arbiter->shown);
}

static int64_t expiry(const struct scene *scene)
{
	const struct screen *shown = scene->arbiter.shown;

	return shown->expires == NEVER ? NEVER : scene->now + shown->expires - screen_clock(shown);
}

int64_t arbiter_update(struct scene *scene)
{
	for (;;) {
		if (scene->arbiter.shown && expiry(scene) <= scene->now)
			screen_destroy(scene->arbiter.shown);
		show(scene, winner(scene));
		assert(scene->arbiter.shown);
		if (turn_ends(scene) <= scene->now)
			arbiter_step(scene, false);
		else if (expiry(scene) > scene->now)
			break;
	}
	scene->needs_arbiter = false;
	return MIN(turn_ends(scene), expiry(scene));
}

const char *arbiter_reason(const struct scene *scene)
{
	const struct screen *shown = scene->arbiter.shown;

	if (shown->priority == PRIORITY_HIDDEN)
		return "no other screen wants to show";
	if (!has_peers(shown))
		return "it is alone in the highest priority class";
	if (!class_rotates(shown))
		return "it is first in the highest priority class, which does not rotate";
	if (turn_ends(scene) == NEVER)
		return "it is in the highest priority class, and the rotation is stopped";
	return "it is its turn in the highest priority class";
}
