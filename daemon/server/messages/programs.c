#include "daemon/server/messages/programs.h"

#include "daemon/base/log.h"
#include "daemon/scene/account.h"
#include "daemon/scene/scene.h"

void programs_withdraw(struct program *program)
{
	if (!program->client)
		return;
	LIST_REMOVE(program, link);
	account_free(program->client, program->name);
	account_free(program->client, program->run);
	*program = (struct program){ 0 };
}

static bool is_idle(const struct client *client)
{
	const struct screen *first = TAILQ_FIRST(&client->screens);

	return !first || first->priority <= PRIORITY_IDLE;
}

static struct program *find_relative(const struct programs *programs, const char *name,
				     const char *run)
{
	struct program *program;

	LIST_FOREACH(program, &programs->list, link)
		if (strcmp(program->run, run) == 0 && strcmp(program->name, name) == 0)
			return program;
	return NULL;
}

static void supersede(struct program *relative)
{
	struct screen *screen;

	TAILQ_FOREACH(screen, &relative->client->screens, in_client)
		arbiter_set_priority(screen, PRIORITY_HIDDEN);
	programs_withdraw(relative);
}

static bool join(struct programs *programs, struct program *program, struct client *client,
		 const char *name, const char *run, struct error *error)
{
	struct program *relative = find_relative(programs, name, run);
	const struct message *message = index_find(&programs->messages->index, name);

	program->client = client;
	LIST_INSERT_HEAD(&programs->list, program, link);
	if (!account_set_string(client, &program->name, name, error) ||
	    !account_set_string(client, &program->run, run, error)) {
		programs_withdraw(program);
		return false;
	}
	if (relative) {
		messages_place_screens(client, relative->client);
		supersede(relative);
	} else {
		messages_place_screens(client, message ? message->client : NULL);
		messages_clear(programs->messages, name);
	}
	program->has_shown = !is_idle(client);
	return true;
}

bool programs_claim(struct programs *programs, struct program *program, struct client *client,
		    const char *name, const char *run, struct error *error)
{
	if (!program->client || strcmp(program->name, name) != 0 ||
	    strcmp(program->run, run) != 0) {
		programs_withdraw(program);
		return join(programs, program, client, name, run, error);
	}
	/* Most programs begin with a blank picture. Their first text is as new as a new message. */
	if (!program->has_shown && !is_idle(client)) {
		messages_place_screens(client, NULL);
		program->has_shown = true;
	}
	return true;
}

/* Only the latest blank picture could ever show. */
static void clear_idle_messages(struct messages *messages)
{
	for (struct message *message = LIST_FIRST(&messages->list), *next; message;
	     message = next) {
		const struct screen *first = TAILQ_FIRST(&message->client->screens);

		next = LIST_NEXT(message, link);
		if (first && first->priority == PRIORITY_IDLE)
			messages_clear(messages, message->name);
	}
}

bool programs_end(struct programs *programs, struct program *program)
{
	struct error error;

	if (!program->client)
		return false;
	if (is_idle(program->client))
		clear_idle_messages(programs->messages);

	bool is_kept =
		messages_keep_in_place(programs->messages, program->name, program->client, &error);
	if (!is_kept)
		log_warning("the last picture of client %u is not kept: %s",
			    program->client->serial, error.text);
	programs_withdraw(program);
	return is_kept;
}
