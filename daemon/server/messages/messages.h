/* Clients whose screens outlive their connection, by name. */
#pragma once

#include "common/paging.h"
#include "daemon/scene/client.h"

/* What its client has said that a message is. Lines of text can be laid out for any panel. */
struct message_form {
	bool is_lines;
	enum alignment alignment;
};

struct message {
	const char *name;
	LIST_ENTRY(message) link;
	struct client *client;
	struct message_form form;
	int64_t expires;   /* or NEVER */
	uint64_t number;   /* rises with each new name; a replacement keeps it */
	int screen_count;  /* as last stored */
	bool has_timeouts; /* some of its screens were to go by themselves */
};

/* Whoever stores the messages. Each function may be NULL. */
struct message_observer {
	void (*kept)(void *context, const struct message *message);
	void (*changed)(void *context, const struct message *message);
	void (*removed)(void *context, const struct message *message);
	void *context;
};

struct messages {
	struct scene *scene;
	struct index index;
	LIST_HEAD(, message) list;
	int64_t next_expiry; /* or sooner */
	uint64_t last_number;
	struct message_observer observer;
};

void messages_init(struct messages *messages, struct scene *scene);

/*
 * Takes the client, whose menu the caller then removes. A new message shows at once; one that
 * replaces another of that name goes on where that was. On failure nothing changes.
 */
bool messages_keep(struct messages *messages, const char *name, struct client *client,
		   struct message_form form, int64_t expires, struct error *error);

/* The same, for ever, and with its screens where they are in the rotation. */
bool messages_keep_in_place(struct messages *messages, const char *name, struct client *client,
			    struct error *error);

/* Each screen goes on where the same page of the replaced client was. With NULL they go first. */
void messages_place_screens(const struct client *client, const struct client *replaced);

/* Whether one of this name would be within limits.clients. */
bool messages_have_room(const struct messages *messages, const char *name, struct error *error);

/* For when the -timeout of some of their screens has run out. A message with none left goes. */
void messages_note_expired_screens(struct messages *messages);

/* For when the panel's size has changed. */
void messages_fit_panel(struct messages *messages);

/* With NULL, all of them. */
void messages_clear(struct messages *messages, const char *name);

/* Returns when next to call it, or NEVER. */
int64_t messages_expire(struct messages *messages, int64_t now);
