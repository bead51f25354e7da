#include "clients/lib/channel.h"

#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/lib/allocate.h"
#include "common/clock.h"
#include "common/init_system.h"
#include "common/words.h"
#include "protocol/reply.h"
#include "protocol/tokens.h"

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

void channel_init(struct channel *channel, int fd, bool is_control)
{
	struct queue *queue = allocate(1, sizeof *queue);

	*channel = (struct channel){ .fd = fd,
				     .is_control = is_control,
				     .queue = queue,
				     .server = is_control ? SERVER_LCDMUXD : SERVER_UNKNOWN };
	queue->stream = open_memstream(&queue->bytes, &queue->size);
	if (!queue->stream)
		quit(EXIT_FAILURE, "out of memory");
}

/* False if nothing came in time, or the connection is lost. */
static bool receive(struct channel *channel, int milliseconds)
{
	struct pollfd readable = { .fd = channel->fd, .events = POLLIN };

	if (channel->lost || poll(&readable, 1, milliseconds) != 1)
		return false;
	ssize_t count = read(channel->fd, channel->input + channel->received,
			     sizeof channel->input - channel->received);
	channel->lost = count <= 0;
	channel->received += (size_t)MAX(count, 0);
	return !channel->lost;
}

static void take(struct channel *channel, char *bytes, size_t count)
{
	memcpy(bytes, channel->input, count);
	channel->received -= count;
	memmove(channel->input, channel->input + count, channel->received);
}

static bool take_line(struct channel *channel, char line[sizeof channel->input])
{
	const char *end = memchr(channel->input, '\n', channel->received);

	if (!end)
		return false;
	size_t length = (size_t)(end - channel->input);
	take(channel, line, length + 1);
	line[length] = '\0';
	return true;
}

static bool take_event(struct channel *channel, const char *line)
{
	const char *screen;
	enum reply_kind kind = reply_classify(line, &screen);

	if (kind == REPLY_LISTEN)
		snprintf(channel->shown, sizeof channel->shown, "%.63s", screen);
	else if (kind == REPLY_IGNORE && strcmp(channel->shown, screen) == 0)
		*channel->shown = '\0';
	else if (kind != REPLY_IGNORE && kind != REPLY_KEY && kind != REPLY_MENU_EVENT)
		return false;
	if ((kind == REPLY_KEY || kind == REPLY_MENU_EVENT) && channel->on_event)
		channel->on_event(channel->event_context, line);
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

void channel_flush(struct channel *channel)
{
	struct queue *queue = channel->queue;

	if (queue->in_flight || !channel->unanswered || channel->lost)
		return;
	if (fflush(queue->stream) != 0)
		quit(EXIT_FAILURE, "out of memory");

	size_t end = queue->sent + take_batch(queue);
	/* A failure is found by reading: the daemon may have said why it turned us away. */
	while (queue->sent < end) {
		ssize_t count = write(channel->fd, queue->bytes + queue->sent, end - queue->sent);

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

static bool await_line(struct channel *channel, char line[sizeof channel->input])
{
	channel_flush(channel);
	do {
		while (take_line(channel, line))
			if (!take_event(channel, line))
				return true;
	} while (receive(channel, CHANNEL_TIMEOUT_MS));
	channel->lost = true;
	return false;
}

/* With connection->refusal set. Returns false. */
static bool handle_refusal(struct channel *channel, int exit_status)
{
	if (channel->on_refusal == REFUSAL_ENDS_PROGRAM)
		quit(exit_status, "%s", channel->refusal.text);
	channel->lost = true;
	return false;
}

static void count_reply(struct channel *channel)
{
	if (!channel->queue->in_flight)
		return;
	channel->queue->in_flight--;
	channel->unanswered--;
}

static bool take_greeting(struct channel *channel, const char *line)
{
	channel->awaits_greeting = false;
	if (!reply_parse_greeting(line, &channel->width, &channel->height)) {
		error_set(&channel->refusal, "the program that answers there is not an LCD daemon; "
					     "check --host and --port");
		return handle_refusal(channel, EXIT_NO_DAEMON);
	}
	channel->width = MIN(channel->width, COLUMNS_MAX);
	channel->height = MIN(channel->height, ROWS_MAX);
	return true;
}

static bool take_reply(struct channel *channel, const char *line)
{
	uint64_t sent_before = channel->sent - (uint64_t)channel->unanswered;
	const char *reason;
	enum reply_kind kind = reply_classify(line, &reason);

	count_reply(channel);
	if (kind == REPLY_OTHER)
		snprintf(channel->answer, sizeof channel->answer, "%.255s", line);
	if (kind != REPLY_ERROR)
		return !channel->awaits_greeting || take_greeting(channel, line);
	if (sent_before < channel->excused)
		return true;
	if (channel->on_refusal == REFUSAL_IS_NOTED && *channel->refusal.text)
		return true;
	error_set(&channel->refusal, "the daemon refuses: %s", reason);
	channel->sent_before_refusal = sent_before;
	return channel->on_refusal == REFUSAL_IS_NOTED || handle_refusal(channel, EXIT_REFUSED);
}

static bool await_reply(struct channel *channel, char line[sizeof channel->input])
{
	return await_line(channel, line) && take_reply(channel, line);
}

void channel_send_words(struct channel *channel, const char *const *words, const char *command)
{
	FILE *stream = channel->queue->stream;

	if (channel->lost)
		return;
	fputs(command, stream);
	for (; *words; words++) {
		fputc(' ', stream);
		tokens_write_quoted(stream, *words);
	}
	fputc('\n', stream);
	channel->unanswered++;
	channel->sent++;
}

void channel_send(struct channel *channel, const char *word, const char *format, ...)
{
	char command[256];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(command, sizeof command, format, arguments);
	va_end(arguments);
	channel_send_words(channel, (const char *const[]){ word, NULL }, command);
}

bool channel_sync(struct channel *channel)
{
	char line[sizeof channel->input];

	while (channel->unanswered && !channel->lost)
		await_reply(channel, line);
	return !channel->lost;
}

/* The word goes alone, so that a program that is no daemon gets nothing else. */
void channel_say_hello(struct channel *channel, const char *client_name)
{
	channel_send(channel, NULL, "hello");
	channel->awaits_greeting = true;
	channel_flush(channel);
	channel_send(channel, client_name, "client_set -name");
}

bool channel_greet(struct channel *channel, const char *client_name)
{
	char line[sizeof channel->input];

	channel_say_hello(channel, client_name);
	return await_reply(channel, line);
}

bool channel_has_line(const struct channel *channel)
{
	return memchr(channel->input, '\n', channel->received);
}

bool channel_listen(struct channel *channel, int milliseconds)
{
	char line[sizeof channel->input];

	if (!channel_has_line(channel))
		receive(channel, milliseconds);
	while (take_line(channel, line))
		if (!take_event(channel, line) && !channel->lost && channel->queue->in_flight)
			take_reply(channel, line);
	channel_flush(channel);
	return !channel->lost;
}

bool channel_idle_until(struct channel *channel, int64_t deadline)
{
	while (clock_now() < deadline && !channel->lost)
		channel_listen(channel, clock_milliseconds_until(deadline));
	return !channel->lost;
}

char *channel_receive_data(struct channel *channel, size_t *length)
{
	char line[sizeof channel->input];
	const char *count;

	if (!await_reply(channel, line))
		return NULL;
	channel->lost = reply_classify(line, &count) != REPLY_DATA;
	*length = (size_t)MAX(words_leading_int(count), 0);
	char *data = allocate(*length + 1, 1);
	for (size_t have = 0; have < *length && !channel->lost;) {
		size_t piece = MIN(channel->received, *length - have);

		take(channel, data + have, piece);
		have += piece;
		if (have < *length && !receive(channel, CHANNEL_TIMEOUT_MS))
			channel->lost = true;
	}
	data[*length] = '\0';
	if (!channel->lost)
		return data;
	free(data);
	return NULL;
}

void channel_print_data(struct channel *channel)
{
	size_t length;
	char *data = channel_receive_data(channel, &length);
	bool printed = !data || (fwrite(data, 1, length, stdout) == length && fflush(stdout) == 0);

	free(data);
	if (!printed && errno != EPIPE)
		quit(EXIT_FAILURE, "cannot write to standard output: %s", strerror(errno));
}

bool channel_ask_utf8(struct channel *channel)
{
	char line[sizeof channel->input];

	/* The greetings are the same by design, so try a command that only lcdmuxd has. */
	if (channel->server == SERVER_UNKNOWN && channel_sync(channel)) {
		channel_send(channel, NULL, "glyph_del x");
		channel->excused = channel->sent;
		if (await_reply(channel, line))
			channel->server =
				strstr(line, "Invalid command") ? SERVER_LCDD : SERVER_LCDMUXD;
	}
	return channel->server != SERVER_LCDD;
}

void channel_print_note(struct channel *channel)
{
	size_t length;

	if (!channel_sync(channel))
		return;
	/* An older daemon refuses the command, and has nothing to tell. */
	channel->on_refusal = REFUSAL_IS_LOSS;
	channel_send(channel, NULL, "note");

	char *note = channel_receive_data(channel, &length);
	if (note && length)
		tell_user("%.*s", (int)length, note);
	free(note);
	channel->lost = false;
	channel->unanswered = 0;
}

void channel_close(struct channel *channel)
{
	fclose(channel->queue->stream);
	free(channel->queue->bytes);
	free(channel->queue);
	close(channel->fd);
}

const char *channel_loss_reason(const struct channel *channel)
{
	if (*channel->refusal.text)
		return channel->refusal.text;
	if (!init_system_is_systemd())
		return "the daemon has gone, or does not answer; see its log";
	return "the daemon has gone, or does not answer; see \"systemctl status lcdmuxd\"";
}

int channel_finish(struct channel *channel)
{
	if (!channel_sync(channel))
		quit(EXIT_NO_DAEMON, "%s", channel_loss_reason(channel));
	channel_close(channel);
	return EXIT_SUCCESS;
}
