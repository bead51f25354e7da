/* A connection to the daemon, through either door, or to LCDd. */
#pragma once

#include <stdio.h>

#include "clients/options.h"
#include "common/error.h"

/* Of a larger display we use this much. */
enum { LINK_WIDTH_MAX = 256, LINK_HEIGHT_MAX = 32 };

/* After a loss the calls do nothing, and return false. */
struct link {
	int fd;
	FILE *out;
	bool lost;
	bool survives_refusal; /* if set, a refusal is a loss; otherwise it ends the program */
	struct error refusal;
	int width, height; /* after link_greet() */
	int unanswered;
	size_t unsent;
	enum { SERVER_UNKNOWN, SERVER_LCDMUXD, SERVER_LCDD } server;
	char shown[64]; /* the screen that the daemon last told us to listen for, or "" */
	size_t received;
	char input[4096];
};

/* Where they connect is in the options, the environment or the defaults. */
bool link_open_port(struct link *link, const struct options *options, struct error *error);
bool link_open_control(struct link *link, const struct options *options, struct error *error);

/* These two end the program if there is no daemon. */
void link_require_port(struct link *link, const struct options *options);
void link_require_control(struct link *link, const struct options *options);

bool link_greet(struct link *link, const char *client_name);

/* Queues a command that has one reply. Unless it is NULL, word follows, quoted. */
void link_send(struct link *link, const char *word, const char *format, ...) PRINTF(3);

/* The same, with a NULL-terminated list of words. */
void link_send_words(struct link *link, const char *const *words, const char *command);

/* Sends what is queued, and awaits the replies. */
bool link_sync(struct link *link);

/* Takes in what the daemon sends unasked, for up to so many milliseconds; -1 is for ever. */
bool link_listen(struct link *link, int milliseconds);

/* The same, but until a time has come. */
bool link_idle_until(struct link *link, int64_t deadline);

/* Sends what is queued, and awaits a "data" reply. Free the result; NULL after a loss. */
char *link_receive_data(struct link *link, size_t *length);

/* The same, to standard output. */
void link_print_data(struct link *link);

/* Whether the server reads UTF-8. It may have to ask. */
bool link_takes_utf8(struct link *link);

/* For a person. */
const char *link_loss_reason(const struct link *link);

/* Ends the program if the link was lost, and else closes it and returns EXIT_SUCCESS. */
int link_conclude(struct link *link);
void link_close(struct link *link);
