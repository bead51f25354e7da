#include "daemon/scene/arbiter.h"

#include "common/clock.h"
#include "daemon/scene/notify.h"
#include "daemon/scene/scene.h"

void arbiter_init(struct arbiter *arbiter)
{
	for (int priority = 0; priority < PRIORITIES; priority++)
		TAILQ_INIT(&arbiter->classes[priority].screens);
}

enum priority arbiter_class(const struct screen *screen)
{
	return screen->hidden_by_user ? PRIORITY_HIDDEN : screen->priority;
}

int64_t arbiter_turn_length(const struct screen *screen)
{
	const struct scene *scene = screen->client->scene;

	return screen->duration ? screen->duration * (scene_tick(scene) / MILLISECOND) * MILLISECOND
				: scene->options.duration * MILLISECOND;
}

static struct priority_class *class_of(const struct screen *screen)
{
	return &screen->client->scene->arbiter.classes[arbiter_class(screen)];
}

static bool has_peers(const struct screen *screen)
{
	const struct screen_list *screens = &class_of(screen)->screens;

	return TAILQ_NEXT(TAILQ_FIRST(screens), in_class) != NULL;
}

static bool class_rotates(const struct screen *screen)
{
	return priority_rotates(arbiter_class(screen));
}

/* Whether it takes turns with other kept screens, in a class that does not rotate. */
static bool has_kept_peers(const struct screen *screen)
{
	return !class_rotates(screen) && screen->message_number && class_of(screen)->kept_count > 1;
}

static bool is_rotating(const struct screen *screen)
{
	const struct scene *scene = screen->client->scene;

	if (!scene->options.rotate || scene->arbiter.paused)
		return false;
	return class_rotates(screen) ? has_peers(screen) : has_kept_peers(screen);
}

void arbiter_count_time(struct arbiter *arbiter, int64_t elapsed)
{
	struct screen *shown = arbiter->shown;

	if (!shown)
		return;
	shown->clock += elapsed;
	class_of(shown)->clock += elapsed;
	if (class_of(shown)->holder == shown)
		shown->turn_used += elapsed;
}

static void begin_round(struct priority_class *class)
{
	class->holder = TAILQ_FIRST(&class->screens);
	class->round_end = class->last_ticket;
	class->round_extended = false;
}

static void end_turn(struct screen *screen)
{
	screen->turn_used = 0;
	screen->waiting_since = class_of(screen)->clock;
}

static bool came_before(const struct screen *a, const struct screen *b)
{
	if (a->message_number != b->message_number)
		return a->message_number < b->message_number;
	return a->serial < b->serial;
}

/* The kept screen that came next after the holder, or else the one that came first. */
static struct screen *next_kept_screen(const struct priority_class *class)
{
	struct screen *screen, *next = NULL, *first = class->holder;

	TAILQ_FOREACH(screen, &class->screens, in_class) {
		if (!screen->message_number)
			continue;
		if (came_before(screen, first))
			first = screen;
		if (came_before(class->holder, screen) && (!next || came_before(screen, next)))
			next = screen;
	}
	return next ? next : first;
}

static void pass_turn(struct priority_class *class)
{
	struct screen *next = TAILQ_NEXT(class->holder, in_class);

	end_turn(class->holder);
	if (has_kept_peers(class->holder)) {
		class->holder = next_kept_screen(class);
		end_turn(class->holder);
		return;
	}
	if (next && next->ticket > class->round_end && !class->round_extended) {
		class->round_end = class->last_ticket;
		class->round_extended = true;
	}
	if (next && next->ticket <= class->round_end)
		class->holder = next;
	else
		begin_round(class);
}

static bool turn_is_over(const struct screen *screen)
{
	return is_rotating(screen) && screen->turn_used >= arbiter_turn_length(screen);
}

void arbiter_add(struct screen *screen)
{
	struct priority_class *class = class_of(screen);

	TAILQ_INSERT_TAIL(&class->screens, screen, in_class);
	screen->ticket = ++class->last_ticket;
	if (screen->message_number)
		class->kept_count++;
	end_turn(screen);
	if (!class->holder)
		begin_round(class);
	dirty_mark_turns(screen->client->scene);
}

static void leave_class(struct screen *screen)
{
	struct priority_class *class = class_of(screen);

	if (class->holder == screen)
		pass_turn(class);
	TAILQ_REMOVE(&class->screens, screen, in_class);
	if (screen->message_number)
		class->kept_count--;
	/* The turn comes back to the screen if a new round begins with it. */
	if (class->holder == screen)
		begin_round(class);
	dirty_mark_turns(screen->client->scene);
}

void arbiter_show(struct scene *scene, struct screen *screen)
{
	struct screen *before = scene->arbiter.shown;

	if (before == screen)
		return;
	if (before) {
		before->scrolled_to = -1;
		NOTIFY(before->client, false, "ignore", before->id);
		if (before->priority == PRIORITY_ALERT)
			scene->last_activity = scene->now;
	}
	scene->arbiter.shown = screen;
	dirty_mark_picture(scene);
	if (screen)
		NOTIFY(screen->client, false, "listen", screen->id);
}

void arbiter_remove(struct screen *screen)
{
	struct scene *scene = screen->client->scene;

	if (scene->arbiter.shown == screen)
		arbiter_show(scene, NULL);
	leave_class(screen);
}

void arbiter_set_priority(struct screen *screen, enum priority priority)
{
	struct scene *scene = screen->client->scene;
	bool is_shown = scene->arbiter.shown == screen;

	/* Clients repeat this command; it must not cost them their place in the rotation. */
	if (screen->priority == priority)
		return;
	if (is_shown && screen->priority == PRIORITY_ALERT)
		scene->last_activity = scene->now;
	leave_class(screen);
	screen->priority = priority;
	arbiter_add(screen);
	dirty_mark_screen(screen);
	/* As in LCDd it stays on the panel. In a rotating class, that would take another's turn. */
	if (is_shown && priority == PRIORITY_BACKGROUND)
		arbiter_give_turn(screen);
	if (priority == PRIORITY_IDLE)
		arbiter_give_turn(screen);
}

void arbiter_hide(struct screen *screen, bool hidden_by_user)
{
	leave_class(screen);
	screen->hidden_by_user = hidden_by_user;
	arbiter_add(screen);
}

void arbiter_keep(struct screen *screen, uint64_t message_number)
{
	if (!screen->message_number)
		class_of(screen)->kept_count++;
	screen->message_number = message_number;
}

void arbiter_give_turn(struct screen *screen)
{
	struct priority_class *class = class_of(screen);

	end_turn(class->holder);
	begin_round(class);
	class->holder = screen;
	end_turn(screen);
	dirty_mark_turns(screen->client->scene);
}

bool arbiter_may_interrupt(const struct screen *screen)
{
	const struct priority_class *class = class_of(screen);
	const struct screen *other;
	int64_t round = 0, longest_wait = 0;

	if (!class_rotates(screen) || !is_rotating(screen))
		return true;
	TAILQ_FOREACH(other, &class->screens, in_class) {
		round += MIN(arbiter_turn_length(other), NEVER - round);
		if (!turn_is_over(other))
			longest_wait = MAX(longest_wait, class->clock - other->waiting_since);
	}
	return longest_wait <= round;
}

void arbiter_interrupt(struct screen *screen)
{
	struct priority_class *class = class_of(screen);

	if (class_rotates(screen) && turn_is_over(class->holder))
		pass_turn(class);
	dirty_mark_turns(screen->client->scene);
	if (class->holder == screen)
		return;
	TAILQ_REMOVE(&class->screens, screen, in_class);
	TAILQ_INSERT_BEFORE(class->holder, screen, in_class);
	screen->ticket = class->holder->ticket;
	class->holder = screen;
}

void arbiter_move_after(struct screen *screen, struct screen *other)
{
	leave_class(screen);
	TAILQ_INSERT_AFTER(&class_of(other)->screens, other, screen, in_class);
	screen->ticket = other->ticket;
}

void arbiter_replace(struct screen *screen, struct screen *old)
{
	struct priority_class *class = class_of(old);

	arbiter_move_after(screen, old);
	screen->turn_used = old->turn_used;
	screen->waiting_since = old->waiting_since;
	if (class->holder == old)
		class->holder = screen;
}

/* With nothing else to show, the server screen shows whatever its priority. */
static struct screen *winner(const struct scene *scene)
{
	for (int priority = PRIORITIES - 1; priority > PRIORITY_HIDDEN; priority--)
		if (scene->arbiter.classes[priority].holder)
			return scene->arbiter.classes[priority].holder;
	return scene->server_screen;
}

void arbiter_step(struct scene *scene, bool backwards)
{
	struct screen *screen = winner(scene), *other;
	struct screen_list *screens = &class_of(screen)->screens;

	if (screen->priority == PRIORITY_HIDDEN)
		return;
	if (backwards) {
		other = TAILQ_PREV(screen, screen_list, in_class);
		arbiter_give_turn(other ? other : TAILQ_LAST(screens, screen_list));
	} else {
		other = TAILQ_NEXT(screen, in_class);
		arbiter_give_turn(other ? other : TAILQ_FIRST(screens));
	}
}

struct screen *arbiter_choose(struct scene *scene)
{
	while (turn_is_over(winner(scene)))
		pass_turn(class_of(winner(scene)));
	return winner(scene);
}

int64_t arbiter_turn_end(const struct scene *scene)
{
	const struct screen *shown = scene->arbiter.shown;

	if (!is_rotating(shown))
		return NEVER;
	return scene->now + arbiter_turn_length(shown) - shown->turn_used;
}

const char *arbiter_reason(const struct scene *scene)
{
	const struct screen *shown = scene->arbiter.shown;

	if (shown->priority == PRIORITY_HIDDEN)
		return "no other screen wants to show";
	if (!has_peers(shown))
		return "it is alone in the highest priority class";
	if (!class_rotates(shown) && !has_kept_peers(shown))
		return "it is first in the highest priority class, which does not rotate";
	if (!is_rotating(shown))
		return "it is in the highest priority class, and the rotation is stopped";
	return "it is its turn in the highest priority class";
}
