/* A connection to the daemon, on either socket, or to LCDd. */
#pragma once

#include <stdio.h>

#include "clients/lib/options.h"
#include "common/error.h"

/* Of a larger display we use this much. */
enum { COLUMNS_MAX = 256, ROWS_MAX = 32 };

/* After a loss the calls do nothing, and return false. */
struct connection {
	int fd;
	struct queue *queue;
	bool lost;
	enum { REFUSAL_ENDS_PROGRAM, REFUSAL_IS_LOSS, REFUSAL_IS_NOTED } on_refusal;
	struct error refusal;		    /* the first since the caller made it "" */
	uint64_t sent, sent_before_refusal; /* counts of commands */
	uint64_t excused;  /* so many of the first commands may be refused without a note */
	bool cuts_rows;	   /* for rows.c, after the daemon has refused a long one */
	int width, height; /* after connection_greet() */
	int unanswered;	   /* with those that are only queued */
	enum { SERVER_UNKNOWN, SERVER_LCDMUXD, SERVER_LCDD } server;
	char shown[64]; /* the screen that the daemon last told us to listen for, or "" */
	void (*on_event)(void *context, const char *line); /* for keys and the menu; may be NULL */
	void *event_context;
	size_t received;
	char input[4096];
};

/*
 * Both reach the daemon that the options, the environment or the defaults name. The first is for a
 * client's commands, which either socket takes. The second is for those of the control socket.
 */
bool connection_open(struct connection *connection, const struct options *options,
		     struct error *error);
bool connection_open_control(struct connection *connection, const struct options *options,
			     struct error *error);

/* These two end the program if there is no daemon. */
void connection_require(struct connection *connection, const struct options *options);
void connection_require_control(struct connection *connection, const struct options *options);

bool connection_greet(struct connection *connection, const char *client_name);

/* Queues a command that has one reply, and never waits. Unless it is NULL, word follows, quoted. */
void connection_send(struct connection *connection, const char *word, const char *format, ...)
	PRINTF(3);

/* The same, with a NULL-terminated list of words. */
void connection_send_words(struct connection *connection, const char *const *words,
			   const char *command);

/* Sends what is queued, and awaits the replies. */
bool connection_sync(struct connection *connection);

/* Begins to send what is queued. connection_listen() takes the replies, and sends the rest. */
void connection_flush(struct connection *connection);

/* Takes in what the daemon sends, for up to so many milliseconds; -1 is for ever. */
bool connection_listen(struct connection *connection, int milliseconds);

/* The same, but until a time has come. */
bool connection_idle_until(struct connection *connection, int64_t deadline);

/* Sends what is queued, and awaits a "data" reply. Free the string; NULL after a loss. */
char *connection_receive_data(struct connection *connection, size_t *length);

/* The same, to standard output. */
void connection_print_data(struct connection *connection);

/* As the last thing on the control socket: prints any catch that the daemon has to tell of. */
void connection_print_note(struct connection *connection);

/* Whether the server reads UTF-8. It may have to ask. */
bool connection_ask_utf8(struct connection *connection);

/* For a person. */
const char *connection_loss_reason(const struct connection *connection);

/* Ends the program if the connection was lost, and else closes it and returns EXIT_SUCCESS. */
int connection_finish(struct connection *connection);
void connection_close(struct connection *connection);
