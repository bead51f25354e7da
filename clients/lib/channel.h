/* A connection to the daemon, on either socket, or to LCDd. */
#pragma once

#include <stdio.h>

#include "clients/lib/options.h"
#include "common/error.h"

/* Of a larger display we use this much. */
enum { COLUMNS_MAX = 256, ROWS_MAX = 32 };

/* For a reply that is awaited. */
enum { CHANNEL_TIMEOUT_MS = 10000 };

/* After a loss the calls do nothing, and return false. */
struct channel {
	int fd;
	bool is_control; /* it is on the control socket */
	struct queue *queue;
	bool lost, awaits_greeting;
	enum { REFUSAL_ENDS_PROGRAM, REFUSAL_IS_LOSS, REFUSAL_IS_NOTED } on_refusal;
	struct error refusal;		    /* the first since the caller made it "" */
	uint64_t sent, sent_before_refusal; /* counts of commands */
	uint64_t excused;  /* so many of the first commands may be refused without a note */
	bool cuts_rows;	   /* for rows.c, after the daemon has refused a long one */
	int width, height; /* after the greeting */
	int unanswered;	   /* with those that are only queued */
	enum { SERVER_UNKNOWN, SERVER_LCDMUXD, SERVER_LCDD } server;
	char shown[64];	  /* the screen that the daemon last told us to listen for, or "" */
	char answer[256]; /* the last reply that has no kind of its own, such as that to "panel" */
	void (*on_event)(void *context, const char *line); /* for keys and the menu; may be NULL */
	void *event_context;
	size_t received;
	char input[4096];
};

/* It takes over a descriptor that is connected. finder.h is the usual way to get one. */
void channel_init(struct channel *channel, int fd, bool is_control);

/* The first leaves the greeting to channel_listen(), and the second awaits it. */
void channel_say_hello(struct channel *channel, const char *client_name);
bool channel_greet(struct channel *channel, const char *client_name);

/* Queues a command that has one reply, and never waits. Unless it is NULL, word follows, quoted. */
void channel_send(struct channel *channel, const char *word, const char *format, ...) PRINTF(3);

/* The same, with a NULL-terminated list of words. */
void channel_send_words(struct channel *channel, const char *const *words, const char *command);

/* Sends what is queued, and awaits the replies. */
bool channel_sync(struct channel *channel);

/* Begins to send what is queued. channel_listen() takes the replies, and sends the rest. */
void channel_flush(struct channel *channel);

/* Whether a line has been read, and waits for channel_listen(). */
bool channel_has_line(const struct channel *channel);

/* Takes in what the daemon sends, for up to so many milliseconds; -1 is for ever. */
bool channel_listen(struct channel *channel, int milliseconds);

/* The same, but until a time has come. */
bool channel_idle_until(struct channel *channel, int64_t deadline);

/* Sends what is queued, and awaits a "data" reply. Free the string; NULL after a loss. */
char *channel_receive_data(struct channel *channel, size_t *length);

/* The same, to standard output. */
void channel_print_data(struct channel *channel);

/* As the last thing on the control socket: prints any catch that the daemon has to tell of. */
void channel_print_note(struct channel *channel);

/* Whether the server reads UTF-8. It may have to ask. */
bool channel_ask_utf8(struct channel *channel);

/* For a person. */
const char *channel_loss_reason(const struct channel *channel);

/* Ends the program if the connection was lost, and else closes it and returns EXIT_SUCCESS. */
int channel_finish(struct channel *channel);
void channel_close(struct channel *channel);
