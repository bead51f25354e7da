/* One peer's side of the conversation: bytes in, replies and events out. It does no I/O. */
#pragma once

#include "daemon/server/hub.h"
#include "daemon/server/view/ansi.h"
#include "protocol/framer.h"

/* With this much waiting to be sent, no more commands are taken. */
enum { SESSION_QUEUE_FULL = 32 * 1024 };

struct session {
	struct hub *hub;
	bool on_control_socket;
	struct client *client; /* from hello on */
	struct framer framer;
	bool has_spoken, was_greeted;
	bool ended;	  /* the connection is to close, once the output is sent */
	bool never_reads; /* set by the owner: with the queue full, go on and drop the replies */
	enum protocol protocol; /* as first announced to it; a reload does not change that */
	size_t buffered;	/* its part of hub->buffered */

	struct evbuffer *output;
	struct evbuffer *events; /* those that can wait, until session_release_events() */
	void (*event_queued)(struct session *session, bool urgent);

	struct message_form form; /* for the next "keep" */
	struct program program;	  /* after "leave" */
	struct evbuffer *note;	  /* NULL until there has been one */

	bool watching;
	struct ansi_terminal terminal; /* of no columns, for plain frames */
	struct evbuffer *last_frame;
};

/* Call session_finish() whether or not it succeeds. */
bool session_init(struct session *session, struct hub *hub, bool on_control_socket,
		  void (*event_queued)(struct session *session, bool urgent));
void session_finish(struct session *session);

/* Runs a few commands at most, so that the owner can share its time out. */
void session_feed(struct session *session, struct span *input, int64_t now);

/* Removes what its client owned. */
void session_end(struct session *session, int64_t now);

/* Moves the waiting events to the output. */
void session_release_events(struct session *session);

/* The owner calls this when it has taken from the output. */
void session_count_buffers(struct session *session);

bool session_is_full(const struct session *session);
bool session_drops_replies(const struct session *session);
bool session_takes_commands(const struct session *session);

/* For the command handlers. */
void session_reply(struct session *session, const char *line, size_t length);
void session_succeed(struct session *session);
void session_refuse(struct session *session, const char *reason);

/* Sends "success" or the error, for a command that has a reply for each of its parts. */
void session_report(struct session *session, bool succeeded, const struct error *error);

/* Sends "data N" and the N bytes, which it takes. */
void session_send_data(struct session *session, struct evbuffer *data);

/* For a command that succeeds, but has a catch. The peer gets the last one if it asks. */
void session_note(struct session *session, const char *format, ...) PRINTF(2);
void session_send_note(struct session *session);

/* Makes the session's client, if there is none yet. */
bool session_greet(struct session *session, struct error *error);

/* After "watch": sends the glass, if that has changed and the queue has room. */
void session_update_watch(struct session *session);
