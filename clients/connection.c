#include "clients/connection.h"

#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/connect.h"
#include "common/clock.h"
#include "common/words.h"
#include "protocol/reply.h"
#include "protocol/tokens.h"

enum { REPLY_TIMEOUT_MS = 10000 };

/* LCDd loses a command that is split between two of its reads, so a batch fits one segment. */
enum { BATCH_MAX = 1400 };

static bool adopt(struct link *link, int fd, struct error *error)
{
	*link = (struct link){ .fd = fd, .out = fd >= 0 ? fdopen(fd, "w") : NULL };
	return link->out || (fd >= 0 && fail(error, "out of memory"));
}

bool link_open_port(struct link *link, const struct options *options, struct error *error)
{
	return adopt(link, dial_port(options, error), error);
}

bool link_open_control(struct link *link, const struct options *options, struct error *error)
{
	bool opened = adopt(link, dial_control(options, error), error);

	link->server = SERVER_LCDMUXD;
	return opened;
}

void link_require_port(struct link *link, const struct options *options)
{
	struct error error;

	if (!link_open_port(link, options, &error))
		quit(EXIT_NO_DAEMON, "%s", error.text);
}

void link_require_control(struct link *link, const struct options *options)
{
	struct error error;

	if (!link_open_control(link, options, &error))
		quit(EXIT_NO_DAEMON, "%s", error.text);
}

/* False if nothing came in time, or the link is lost. */
static bool receive(struct link *link, int milliseconds)
{
	struct pollfd readable = { .fd = link->fd, .events = POLLIN };

	if (link->lost || poll(&readable, 1, milliseconds) != 1)
		return false;
	ssize_t count =
		read(link->fd, link->input + link->received, sizeof link->input - link->received);
	link->lost = count <= 0;
	link->received += (size_t)MAX(count, 0);
	return !link->lost;
}

static void take(struct link *link, char *bytes, size_t count)
{
	memcpy(bytes, link->input, count);
	link->received -= count;
	memmove(link->input, link->input + count, link->received);
}

static bool take_line(struct link *link, char line[sizeof link->input])
{
	const char *end = memchr(link->input, '\n', link->received);

	if (!end)
		return false;
	size_t length = (size_t)(end - link->input);
	take(link, line, length + 1);
	line[length] = '\0';
	return true;
}

static bool take_event(struct link *link, const char *line)
{
	const char *screen;
	enum reply_kind kind = reply_classify(line, &screen);

	if (kind == REPLY_LISTEN)
		snprintf(link->shown, sizeof link->shown, "%.63s", screen);
	else if (kind == REPLY_IGNORE && strcmp(link->shown, screen) == 0)
		*link->shown = '\0';
	return kind == REPLY_LISTEN || kind == REPLY_IGNORE;
}

static bool await_line(struct link *link, char line[sizeof link->input])
{
	/* Even if it fails: the daemon may have said why it turned us away, and then closed. */
	fflush(link->out);
	link->unsent = 0;
	do {
		while (take_line(link, line))
			if (!take_event(link, line))
				return true;
	} while (receive(link, REPLY_TIMEOUT_MS));
	link->lost = true;
	return false;
}

/* With link->refusal set. Returns false. */
static bool be_refused(struct link *link, int exit_status)
{
	if (!link->survives_refusal)
		quit(exit_status, "%s", link->refusal.text);
	link->lost = true;
	return false;
}

static bool await_reply(struct link *link, char line[sizeof link->input])
{
	const char *reason;

	if (!await_line(link, line))
		return false;
	if (reply_classify(line, &reason) == REPLY_ERROR) {
		error_set(&link->refusal, "the daemon refuses: %s", reason);
		return be_refused(link, EXIT_REFUSED);
	}
	link->unanswered -= link->unanswered > 0;
	return true;
}

void link_send_words(struct link *link, const char *const *words, const char *command)
{
	size_t length = strlen(command) + 1;

	for (const char *const *word = words; *word; word++)
		length += 2 * strlen(*word) + 3;
	if (link->unsent + length > BATCH_MAX)
		link_sync(link);
	if (link->lost)
		return;
	fputs(command, link->out);
	for (; *words; words++) {
		fputc(' ', link->out);
		tokens_write_quoted(link->out, *words);
	}
	fputc('\n', link->out);
	link->unsent += length;
	link->unanswered++;
}

void link_send(struct link *link, const char *word, const char *format, ...)
{
	char command[256];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(command, sizeof command, format, arguments);
	va_end(arguments);
	link_send_words(link, (const char *const[]){ word, NULL }, command);
}

bool link_sync(struct link *link)
{
	char line[sizeof link->input];

	while (link->unanswered && !link->lost && await_reply(link, line))
		continue;
	return !link->lost;
}

bool link_greet(struct link *link, const char *client_name)
{
	char line[sizeof link->input];

	link_send(link, NULL, "hello");
	if (!await_reply(link, line))
		return false;
	if (!reply_parse_greeting(line, &link->width, &link->height)) {
		error_set(&link->refusal,
			  "what answers there is no LCD daemon; check --host and --port");
		return be_refused(link, EXIT_NO_DAEMON);
	}
	link->width = MIN(link->width, LINK_WIDTH_MAX);
	link->height = MIN(link->height, LINK_HEIGHT_MAX);
	link_send(link, client_name, "client_set -name");
	return true;
}

bool link_listen(struct link *link, int milliseconds)
{
	char line[sizeof link->input];

	if (!memchr(link->input, '\n', link->received))
		receive(link, milliseconds);
	while (take_line(link, line))
		take_event(link, line);
	return !link->lost;
}

bool link_idle_until(struct link *link, int64_t deadline)
{
	while (clock_now() < deadline && link_listen(link, clock_milliseconds_until(deadline)))
		continue;
	return !link->lost;
}

char *link_receive_data(struct link *link, size_t *length)
{
	char line[sizeof link->input];
	const char *count;

	if (!await_reply(link, line))
		return NULL;
	link->lost = reply_classify(line, &count) != REPLY_DATA;
	*length = (size_t)MAX(words_leading_int(count), 0);
	char *data = malloc(*length + 1);
	if (!data)
		quit(EXIT_FAILURE, "out of memory");
	for (size_t have = 0; have < *length && !link->lost;) {
		size_t piece = MIN(link->received, *length - have);

		take(link, data + have, piece);
		have += piece;
		if (have < *length && !receive(link, REPLY_TIMEOUT_MS))
			link->lost = true;
	}
	if (!link->lost)
		return data;
	free(data);
	return NULL;
}

void link_print_data(struct link *link)
{
	size_t length;
	char *data = link_receive_data(link, &length);
	bool printed = !data || (fwrite(data, 1, length, stdout) == length && fflush(stdout) == 0);

	free(data);
	if (!printed && errno != EPIPE)
		quit(EXIT_FAILURE, "standard output: %s", strerror(errno));
}

bool link_takes_utf8(struct link *link)
{
	char line[sizeof link->input];

	/* The greetings are the same by design, so try a command that only lcdmuxd has. */
	if (link->server == SERVER_UNKNOWN && link_sync(link)) {
		fputs("glyph_del x\n", link->out);
		if (await_line(link, line))
			link->server =
				strstr(line, "Invalid command") ? SERVER_LCDD : SERVER_LCDMUXD;
	}
	return link->server != SERVER_LCDD;
}

void link_close(struct link *link)
{
	fclose(link->out);
}

const char *link_loss_reason(const struct link *link)
{
	if (*link->refusal.text)
		return link->refusal.text;
	return "the daemon has gone, or does not answer; see \"systemctl status lcdmuxd\"";
}

int link_conclude(struct link *link)
{
	if (!link_sync(link))
		quit(EXIT_NO_DAEMON, "%s", link_loss_reason(link));
	link_close(link);
	return EXIT_SUCCESS;
}
