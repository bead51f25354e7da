/* A device that keys come from, and that may come and go. */
#pragma once

#include "common/error.h"
#include "daemon/base/events.h"

/* Where presses go. */
struct key_sink {
	void (*press)(void *context, const char *key);
	void *context;
};

/* Each kind's own struct begins with this. */
struct source {
	int (*open)(struct source *source, struct error *error); /* a descriptor, or -1 */
	bool (*read)(struct source *source);			 /* false if the device is gone */
	const char *name;
	struct key_sink sink;
	struct event *event; /* the device while it is there, and else a timer */
	int fd;
	bool outage_logged;
};

/* Once the first four members are set. A device that is missing is no failure. */
bool source_start(struct source *source, struct event_base *base, struct error *error);
void source_finish(struct source *source);

/* Splits "WHERE NAME", an entry of a list of keys. */
enum { BINDING_WORD_MAX = 32 };
struct binding {
	char where[BINDING_WORD_MAX], key[BINDING_WORD_MAX];
};
bool source_parse_binding(struct binding *binding, const char *entry);

/* The same for the next entry of a list. */
bool source_next_binding(struct binding *binding, const char **list);
