#include "daemon/server/messages/messages.h"

#include "common/clock.h"
#include "daemon/base/log.h"
#include "daemon/scene/account.h"
#include "daemon/scene/keys.h"
#include "daemon/scene/scene.h"
#include "daemon/scene/scrolling.h"
#include "daemon/server/messages/message_layout.h"

void messages_init(struct messages *messages, struct scene *scene)
{
	*messages = (struct messages){ .scene = scene, .next_expiry = NEVER };
}

/* It must be out of the index already. */
static void destroy(struct message *message)
{
	struct client *client = message->client;

	LIST_REMOVE(message, link);
	account_free(client, message);
	client_destroy(client);
}

static void drop(struct messages *messages, struct message *message)
{
	if (messages->observer.removed)
		messages->observer.removed(messages->observer.context, message);
	index_remove(&messages->index, message);
	destroy(message);
}

void messages_clear(struct messages *messages, const char *name)
{
	if (!name) {
		while (messages->index.count)
			drop(messages, index_any(&messages->index));
		return;
	}
	struct message *message = index_find(&messages->index, name);
	if (message)
		drop(messages, message);
}

static void continue_scrolling(const struct widget_list *widgets, const struct screen *old_screen)
{
	struct widget *widget;

	TAILQ_FOREACH(widget, widgets, link) {
		const struct widget *old = index_find(&old_screen->widget_index, widget->id);

		if (old && old->type == widget->type)
			widget->scroll = scrolling_after_change(
				old, &widget->values, widget->text.characters, widget->text.length);
		else
			widget->scroll = scrolling_start(old_screen);
		continue_scrolling(&widget->children, old_screen);
	}
}

/* As if the old screen had been updated, and not replaced. */
static void continue_screen(struct screen *screen, struct screen *old)
{
	if (screen->expires != NEVER)
		screen->expires += old->clock - screen->clock;
	screen->clock = old->clock;
	screen->scrolled_to = old->scrolled_to;
	screen->paging_began = old->paging_began;
	continue_scrolling(&screen->widgets, old);
	arbiter_replace(screen, old);
}

void messages_place_screens(const struct client *client, const struct client *replaced)
{
	struct screen *old = replaced ? TAILQ_FIRST(&replaced->screens) : NULL;
	struct screen *screen, *previous = NULL;

	TAILQ_FOREACH(screen, &client->screens, in_client) {
		if (old && arbiter_class(old) == arbiter_class(screen))
			continue_screen(screen, old);
		else if (previous && arbiter_class(previous) == arbiter_class(screen))
			arbiter_move_after(screen, previous);
		else if (!previous && arbiter_may_interrupt(screen))
			arbiter_interrupt(screen);
		previous = screen;
		if (old)
			old = TAILQ_NEXT(old, in_client);
	}
}

/* Nobody is there to hear of a key, so a message must not hold any. */
static void detach_client(struct message *message)
{
	struct screen *screen;

	message->client->notify = NULL;
	keys_release_all(message->client);
	TAILQ_FOREACH(screen, &message->client->screens, in_client) {
		keys_release_all_for_screen(screen);
		if (screen->expires != NEVER)
			message->has_timeouts = true;
	}
}

static void mark_screens(struct message *message)
{
	struct screen *screen;

	TAILQ_FOREACH(screen, &message->client->screens, in_client)
		arbiter_keep(screen, message->number);
	message->screen_count = message->client->screen_index.count;
}

bool messages_have_room(const struct messages *messages, const char *name, struct error *error)
{
	int limit = messages->scene->limits.clients;

	if (!index_find(&messages->index, name) && messages->index.count >= limit)
		return fail(error, "Over the limit of %d messages (limits.clients)", limit);
	return true;
}

static bool keep(struct messages *messages, const char *name, struct client *client,
		 struct message_form form, int64_t expires, bool stays_in_place,
		 struct error *error)
{
	struct message *replaced = index_find(&messages->index, name);
	struct message *message;

	if (replaced)
		message = account_allocate_named(client, sizeof *message, name, error);
	else
		message = account_add_named(client, &messages->index, sizeof *message, name, error);
	if (!message)
		return false;
	message->client = client;
	message->form = form;
	message->expires = expires;
	LIST_INSERT_HEAD(&messages->list, message, link);
	messages->next_expiry = MIN(messages->next_expiry, expires);
	detach_client(message);
	message->number = replaced ? replaced->number : ++messages->last_number;
	if (!stays_in_place)
		messages_place_screens(client, replaced ? replaced->client : NULL);
	mark_screens(message);
	if (replaced) {
		index_replace(&messages->index, message);
		destroy(replaced);
	}
	dirty_mark_turns(client->scene);
	if (messages->observer.kept)
		messages->observer.kept(messages->observer.context, message);
	return true;
}

bool messages_keep(struct messages *messages, const char *name, struct client *client,
		   struct message_form form, int64_t expires, struct error *error)
{
	return keep(messages, name, client, form, expires, false, error);
}

bool messages_keep_in_place(struct messages *messages, const char *name, struct client *client,
			    struct error *error)
{
	return messages_have_room(messages, name, error) &&
	       keep(messages, name, client, (struct message_form){ 0 }, NEVER, true, error);
}

void messages_note_expired_screens(struct messages *messages)
{
	for (struct message *message = LIST_FIRST(&messages->list), *next; message;
	     message = next) {
		int count = message->client->screen_index.count;

		next = LIST_NEXT(message, link);
		if (count == message->screen_count)
			continue;
		message->screen_count = count;
		if (!count)
			drop(messages, message);
		else if (messages->observer.changed)
			messages->observer.changed(messages->observer.context, message);
	}
}

void messages_fit_panel(struct messages *messages)
{
	struct message *message;
	struct error error;

	LIST_FOREACH(message, &messages->list, link) {
		if (!message_layout_fit(message->client, message->form, message->expires, &error))
			log_warning("a kept message does not fit the panel in full: %s",
				    error.text);
		mark_screens(message);
	}
}

int64_t messages_expire(struct messages *messages, int64_t now)
{
	if (now < messages->next_expiry)
		return messages->next_expiry;
	messages->next_expiry = NEVER;
	for (struct message *message = LIST_FIRST(&messages->list), *next; message;
	     message = next) {
		next = LIST_NEXT(message, link);
		if (message->expires <= now)
			drop(messages, message);
		else
			messages->next_expiry = MIN(messages->next_expiry, message->expires);
	}
	return messages->next_expiry;
}
