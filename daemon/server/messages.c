#include "daemon/server/messages.h"

#include "daemon/scene/keys.h"
#include "daemon/scene/scene.h"
#include "protocol/clock.h"

struct message {
	const char *name;
	LIST_ENTRY(message) link;
	struct client *client;
	int64_t expires;
};

void messages_init(struct messages *messages)
{
	*messages = (struct messages){ .next_expiry = NEVER };
}

static void drop(struct messages *messages, struct message *message)
{
	struct client *client = message->client;

	LIST_REMOVE(message, link);
	client_remove_named(client, &messages->index, message);
	client_destroy(client);
}

void messages_clear(struct messages *messages, const char *name)
{
	for (struct message *message;
	     (message = name ? index_find(&messages->index, name) : index_any(&messages->index));)
		drop(messages, message);
}

bool messages_keep(struct messages *messages, const char *name, struct client *client,
		   int64_t expires, struct error *error)
{
	messages_clear(messages, name);
	struct message *message =
		client_add_named(client, &messages->index, sizeof *message, name, error);
	if (!message)
		return false;
	message->client = client;
	message->expires = expires;
	LIST_INSERT_HEAD(&messages->list, message, link);
	messages->next_expiry = MIN(messages->next_expiry, expires);
	client->notify = NULL;
	keys_release_all(client);
	client->scene->needs_arbiter = true;
	if (!TAILQ_EMPTY(&client->screens))
		arbiter_give_turn(TAILQ_FIRST(&client->screens));
	return true;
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
