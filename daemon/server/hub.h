/* What all sessions share: the scene, the menu and the messages. It does no I/O. */
#pragma once

#include "daemon/server/messages/programs.h"
#include "daemon/server/view/status.h"

struct session;

/* How the hub reaches the rest of the daemon. */
struct hub_owner {
	void (*run_line)(struct session *session, char *line);
	void (*changed)(void *context);
	void (*report)(void *context, struct panel_report *report);
	/* Closes a connection that never said hello, if there is one. */
	bool (*evict)(void *context, const char *reason);
	void *context;
};

struct hub {
	const struct settings *settings;
	struct hub_owner owner;
	struct scene *scene;
	struct menu *menu;
	struct messages messages;
	struct programs programs;
	enum rom rom; /* these two are the panel's */
	bool is_split;
	int connections;     /* on the LCDproc port */
	size_t buffered;     /* in all sessions: unfinished lines, and replies not yet sent */
	char addresses[512]; /* a line of "ADDRESS PORT" for each that we listen on */
	int64_t now;	     /* of the commands that run; the scene may be ahead of it */
	int64_t picture_changes;
	uint64_t compositions;
};

/* The settings must outlive it. */
struct hub *hub_create(const struct settings *settings, const struct profile *profile,
		       struct hub_owner owner, int64_t now, struct error *error);

/* After its sessions. NULL is allowed. */
void hub_destroy(struct hub *hub);

/* The settings have changed. */
void hub_configure(struct hub *hub, int64_t now);

/* Gives the scene the panel's size. Some displays tell theirs only when they are plugged in. */
void hub_fit_panel(struct hub *hub);

/* When the device will take the levels that the scene wants, if not at once; else 0. */
int64_t hub_levels_wait_until(struct hub *hub);

/* The commands that run next act at this time. */
void hub_set_time(struct hub *hub, int64_t now);

/*
 * While the panel boots, this sets the scene's clock to the time at which it will be ready. Turns,
 * scrolling and lifetimes then count from when they can be seen.
 */
void hub_skip_boot_time(struct hub *hub);

/* Tells the owner that hub_make_frame() may have something to do. */
void hub_note_change(const struct hub *hub);

void hub_report_panel(const struct hub *hub, struct panel_report *report);

/* If the program has the client, its screens stay as a message. */
void hub_remove_client(struct hub *hub, struct client *client, struct program *program,
		       int64_t now);

/* For one more connection. Messages are counted apart, so that they cannot lock clients out. */
bool hub_make_room(struct hub *hub, struct error *error);

/* Whether the sessions' buffers have used up their share of the memory. */
bool hub_buffers_are_scarce(const struct hub *hub);

void hub_press(struct hub *hub, const char *key, int64_t now);

/* Puts up the goodbye screen, for the last frame. */
void hub_say_goodbye(struct hub *hub, int64_t now);

bool hub_needs_frame(const struct hub *hub);

/* Arbitrates, and composes only if the picture may differ. Returns when next to, or NEVER. */
int64_t hub_make_frame(struct hub *hub, int64_t now, struct canvas *canvas);

/* Does now what the next frame would do first: it may switch screens, and remove expired ones. */
void hub_choose_screen(struct hub *hub, int64_t now);

/* After hub_choose_screen(), as no screen shows between the removal of one and the next choice. */
void hub_status(const struct hub *hub, struct status *status);
