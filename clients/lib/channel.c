#include "clients/lib/channel.h"

#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/lib/allocate.h"
#include "clients/lib/finder.h"
#include "common/clock.h"
#include "common/control_path.h"
#include "common/init_system.h"
#include "common/words.h"
#include "protocol/reply.h"
#include "protocol/tokens.h"

enum { REPLY_TIMEOUT_MS = 10000 };

/* LCDd loses a command that is split between two of its reads, so a batch fits one segment. */
enum { BATCH_MAX = 1400 };

/* It is on the heap, as the stream keeps the addresses of the next two. */
struct queue {
	FILE *stream;
	char *bytes;
	size_t size;
	size_t sent;   /* of those bytes */
	int in_flight; /* commands that have been sent, and not answered */
};

static bool open_stream(struct connection *connection, int fd, struct error *error)
{
	*connection = (struct connection){ .fd = fd };
	if (fd < 0)
		return false;

	struct queue *queue = connection->queue = allocate(1, sizeof *queue);
	queue->stream = open_memstream(&queue->bytes, &queue->size);
	return queue->stream || fail(error, "out of memory");
}

static bool open_control_stream(struct connection *connection, int fd, struct error *error)
{
	bool opened = open_stream(connection, fd, error);

	connection->server = SERVER_LCDMUXD;
	return opened;
}

bool connection_open(struct connection *connection, const struct options *options,
		     struct error *error)
{
	if (connect_named_socket(options) == NAMED_CONTROL)
		return connection_open_control(connection, options, error);
	return open_stream(connection, connect_port(options, error), error);
}

struct port_search {
	struct connection *connection;
	const struct options *options;
	struct error denial; /* "" unless a socket was closed to us */
};

/* If the daemon at that path has the named port, the connection stays open. */
static bool has_named_port(const char *path, void *context)
{
	struct port_search *search = context;
	struct connection *connection = search->connection;
	struct error error;
	size_t length;

	if (!open_control_stream(connection, connect_path(path, &error), &error)) {
		if (errno == EACCES)
			search->denial = error;
		return false;
	}
	connection->on_refusal = REFUSAL_IS_LOSS;
	connection_send(connection, NULL, "addresses");

	char *addresses = connection_receive_data(connection, &length);
	bool has_it = addresses && connect_port_is_among(search->options, addresses);
	free(addresses);
	connection->on_refusal = REFUSAL_ENDS_PROGRAM;
	if (!has_it)
		connection_close(connection);
	return has_it;
}

/* Asks each daemon on this machine whether the port is its own. */
static bool open_control_of_port(struct connection *connection, const struct options *options,
				 struct error *error)
{
	struct port_search search = { .connection = connection, .options = options };
	const char *named = connect_named_control(options);
	char place[160];

	if (named && has_named_port(named, &search))
		return true;
	if (control_path_find(has_named_port, &search))
		return true;
	connect_describe_port(options, place, sizeof place);
	if (*search.denial.text)
		return fail(error, "%s needs the control socket of the daemon at %s; %s",
			    options->subcommand, place, search.denial.text);
	return fail(error,
		    "%s needs a control socket, and none was found whose daemon listens at %s; run "
		    "it on that daemon's machine, and give the socket with --control",
		    options->subcommand, place);
}

bool connection_open_control(struct connection *connection, const struct options *options,
			     struct error *error)
{
	if (connect_named_socket(options) == NAMED_PORT)
		return open_control_of_port(connection, options, error);
	return open_control_stream(connection, connect_control(options, error), error);
}

void connection_require(struct connection *connection, const struct options *options)
{
	struct error error;

	if (!connection_open(connection, options, &error))
		quit(EXIT_NO_DAEMON, "%s", error.text);
}

void connection_require_control(struct connection *connection, const struct options *options)
{
	struct error error;

	if (!connection_open_control(connection, options, &error))
		quit(EXIT_NO_DAEMON, "%s", error.text);
}

/* False if nothing came in time, or the connection is lost. */
static bool receive(struct connection *connection, int milliseconds)
{
	struct pollfd readable = { .fd = connection->fd, .events = POLLIN };

	if (connection->lost || poll(&readable, 1, milliseconds) != 1)
		return false;
	ssize_t count = read(connection->fd, connection->input + connection->received,
			     sizeof connection->input - connection->received);
	connection->lost = count <= 0;
	connection->received += (size_t)MAX(count, 0);
	return !connection->lost;
}

static void take(struct connection *connection, char *bytes, size_t count)
{
	memcpy(bytes, connection->input, count);
	connection->received -= count;
	memmove(connection->input, connection->input + count, connection->received);
}

static bool take_line(struct connection *connection, char line[sizeof connection->input])
{
	const char *end = memchr(connection->input, '\n', connection->received);

	if (!end)
		return false;
	size_t length = (size_t)(end - connection->input);
	take(connection, line, length + 1);
	line[length] = '\0';
	return true;
}

static bool take_event(struct connection *connection, const char *line)
{
	const char *screen;
	enum reply_kind kind = reply_classify(line, &screen);

	if (kind == REPLY_LISTEN)
		snprintf(connection->shown, sizeof connection->shown, "%.63s", screen);
	else if (kind == REPLY_IGNORE && strcmp(connection->shown, screen) == 0)
		*connection->shown = '\0';
	else if (kind != REPLY_IGNORE && kind != REPLY_KEY && kind != REPLY_MENU_EVENT)
		return false;
	if ((kind == REPLY_KEY || kind == REPLY_MENU_EVENT) && connection->on_event)
		connection->on_event(connection->event_context, line);
	return true;
}

/* Whole lines, and at least one. Each is counted as in flight. */
static size_t take_batch(struct queue *queue)
{
	const char *start = queue->bytes + queue->sent, *end = start, *newline;

	while ((newline = memchr(end, '\n', (size_t)(queue->bytes + queue->size - end))) &&
	       (end == start || newline - start < BATCH_MAX)) {
		end = newline + 1;
		queue->in_flight++;
	}
	return (size_t)(end - start);
}

void connection_flush(struct connection *connection)
{
	struct queue *queue = connection->queue;

	if (queue->in_flight || !connection->unanswered)
		return;
	if (fflush(queue->stream) != 0)
		quit(EXIT_FAILURE, "out of memory");

	size_t end = queue->sent + take_batch(queue);
	/* A failure is found by reading: the daemon may have said why it turned us away. */
	while (queue->sent < end) {
		ssize_t count =
			write(connection->fd, queue->bytes + queue->sent, end - queue->sent);

		if (count <= 0)
			break;
		queue->sent += (size_t)count;
	}
	queue->sent = end;
	if (queue->sent == queue->size) {
		rewind(queue->stream);
		queue->sent = 0;
	}
}

static bool await_line(struct connection *connection, char line[sizeof connection->input])
{
	connection_flush(connection);
	do {
		while (take_line(connection, line))
			if (!take_event(connection, line))
				return true;
	} while (receive(connection, REPLY_TIMEOUT_MS));
	connection->lost = true;
	return false;
}

/* With connection->refusal set. Returns false. */
static bool handle_refusal(struct connection *connection, int exit_status)
{
	if (connection->on_refusal == REFUSAL_ENDS_PROGRAM)
		quit(exit_status, "%s", connection->refusal.text);
	connection->lost = true;
	return false;
}

static void count_reply(struct connection *connection)
{
	if (!connection->queue->in_flight)
		return;
	connection->queue->in_flight--;
	connection->unanswered--;
}

static bool take_reply(struct connection *connection, const char *line)
{
	uint64_t sent_before = connection->sent - (uint64_t)connection->unanswered;
	const char *reason;

	count_reply(connection);
	if (reply_classify(line, &reason) != REPLY_ERROR || sent_before < connection->excused)
		return true;
	if (connection->on_refusal == REFUSAL_IS_NOTED && *connection->refusal.text)
		return true;
	error_set(&connection->refusal, "the daemon refuses: %s", reason);
	connection->sent_before_refusal = sent_before;
	return connection->on_refusal == REFUSAL_IS_NOTED ||
	       handle_refusal(connection, EXIT_REFUSED);
}

static bool await_reply(struct connection *connection, char line[sizeof connection->input])
{
	return await_line(connection, line) && take_reply(connection, line);
}

void connection_send_words(struct connection *connection, const char *const *words,
			   const char *command)
{
	FILE *stream = connection->queue->stream;

	if (connection->lost)
		return;
	fputs(command, stream);
	for (; *words; words++) {
		fputc(' ', stream);
		tokens_write_quoted(stream, *words);
	}
	fputc('\n', stream);
	connection->unanswered++;
	connection->sent++;
}

void connection_send(struct connection *connection, const char *word, const char *format, ...)
{
	char command[256];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(command, sizeof command, format, arguments);
	va_end(arguments);
	connection_send_words(connection, (const char *const[]){ word, NULL }, command);
}

bool connection_sync(struct connection *connection)
{
	char line[sizeof connection->input];

	while (connection->unanswered && !connection->lost)
		await_reply(connection, line);
	return !connection->lost;
}

bool connection_greet(struct connection *connection, const char *client_name)
{
	char line[sizeof connection->input];

	connection_send(connection, NULL, "hello");
	if (!await_reply(connection, line))
		return false;
	if (!reply_parse_greeting(line, &connection->width, &connection->height)) {
		error_set(&connection->refusal, "the program that answers there is not an LCD "
						"daemon; check --host and --port");
		return handle_refusal(connection, EXIT_NO_DAEMON);
	}
	connection->width = MIN(connection->width, COLUMNS_MAX);
	connection->height = MIN(connection->height, ROWS_MAX);
	connection_send(connection, client_name, "client_set -name");
	return true;
}

bool connection_listen(struct connection *connection, int milliseconds)
{
	char line[sizeof connection->input];

	if (!memchr(connection->input, '\n', connection->received))
		receive(connection, milliseconds);
	while (take_line(connection, line))
		if (!take_event(connection, line) && connection->queue->in_flight)
			take_reply(connection, line);
	connection_flush(connection);
	return !connection->lost;
}

bool connection_idle_until(struct connection *connection, int64_t deadline)
{
	while (clock_now() < deadline && !connection->lost)
		connection_listen(connection, clock_milliseconds_until(deadline));
	return !connection->lost;
}

char *connection_receive_data(struct connection *connection, size_t *length)
{
	char line[sizeof connection->input];
	const char *count;

	if (!await_reply(connection, line))
		return NULL;
	connection->lost = reply_classify(line, &count) != REPLY_DATA;
	*length = (size_t)MAX(words_leading_int(count), 0);
	char *data = allocate(*length + 1, 1);
	for (size_t have = 0; have < *length && !connection->lost;) {
		size_t piece = MIN(connection->received, *length - have);

		take(connection, data + have, piece);
		have += piece;
		if (have < *length && !receive(connection, REPLY_TIMEOUT_MS))
			connection->lost = true;
	}
	data[*length] = '\0';
	if (!connection->lost)
		return data;
	free(data);
	return NULL;
}

void connection_print_data(struct connection *connection)
{
	size_t length;
	char *data = connection_receive_data(connection, &length);
	bool printed = !data || (fwrite(data, 1, length, stdout) == length && fflush(stdout) == 0);

	free(data);
	if (!printed && errno != EPIPE)
		quit(EXIT_FAILURE, "cannot write to standard output: %s", strerror(errno));
}

bool connection_ask_utf8(struct connection *connection)
{
	char line[sizeof connection->input];

	/* The greetings are the same by design, so try a command that only lcdmuxd has. */
	if (connection->server == SERVER_UNKNOWN && connection_sync(connection)) {
		connection_send(connection, NULL, "glyph_del x");
		connection->excused = connection->sent;
		if (await_reply(connection, line))
			connection->server =
				strstr(line, "Invalid command") ? SERVER_LCDD : SERVER_LCDMUXD;
	}
	return connection->server != SERVER_LCDD;
}

void connection_print_note(struct connection *connection)
{
	size_t length;

	if (!connection_sync(connection))
		return;
	/* An older daemon refuses the command, and has nothing to tell. */
	connection->on_refusal = REFUSAL_IS_LOSS;
	connection_send(connection, NULL, "note");

	char *note = connection_receive_data(connection, &length);
	if (note && length)
		tell_user("%.*s", (int)length, note);
	free(note);
	connection->lost = false;
	connection->unanswered = 0;
}

void connection_close(struct connection *connection)
{
	fclose(connection->queue->stream);
	free(connection->queue->bytes);
	free(connection->queue);
	close(connection->fd);
}

const char *connection_loss_reason(const struct connection *connection)
{
	if (*connection->refusal.text)
		return connection->refusal.text;
	if (!init_system_is_systemd())
		return "the daemon has gone, or does not answer; see its log";
	return "the daemon has gone, or does not answer; see \"systemctl status lcdmuxd\"";
}

int connection_finish(struct connection *connection)
{
	if (!connection_sync(connection))
		quit(EXIT_NO_DAEMON, "%s", connection_loss_reason(connection));
	connection_close(connection);
	return EXIT_SUCCESS;
}
