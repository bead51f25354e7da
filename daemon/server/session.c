#include "daemon/server/session.h"

#include "daemon/base/events.h"
#include "daemon/server/view/snapshot.h"
#include "protocol/reply.h"

enum { COMMANDS_PER_FEED = 32, BYTES_PER_FEED = 1024 };

/* What a session may still hold when all together have used up their share of the memory. */
enum { SCARCE_QUEUE_FULL = 512, SCARCE_LINE_MAX = 1024 };

bool session_init(struct session *session, struct hub *hub, bool on_control_socket,
		  void (*event_queued)(struct session *session, bool urgent))
{
	*session = (struct session){
		.hub = hub,
		.on_control_socket = on_control_socket,
		.output = evbuffer_new(),
		.events = evbuffer_new(),
		.event_queued = event_queued,
	};
	return session->output && session->events;
}

void session_end(struct session *session, int64_t now)
{
	session->ended = true;
	if (!session->client)
		return;
	log_info("client %u has left", session->client->serial);
	hub_remove_client(session->hub, session->client, &session->program, now);
	session->client = NULL;
}

void session_finish(struct session *session)
{
	struct evbuffer *const buffers[] = { session->output, session->events, session->note,
					     session->last_frame };

	session_end(session, session->hub->scene->now);
	session->hub->buffered -= session->buffered;
	framer_finish(&session->framer);
	for (int i = 0; i < COUNT(buffers); i++)
		if (buffers[i])
			evbuffer_free(buffers[i]);
}

void session_count_buffers(struct session *session)
{
	session->hub->buffered -= session->buffered;
	session->buffered = session->framer.length + evbuffer_get_length(session->output) +
			    evbuffer_get_length(session->events);
	session->hub->buffered += session->buffered;
}

static size_t queue_limit(const struct session *session)
{
	return hub_buffers_are_scarce(session->hub) ? SCARCE_QUEUE_FULL : SESSION_QUEUE_FULL;
}

bool session_is_full(const struct session *session)
{
	return evbuffer_get_length(session->output) >= queue_limit(session);
}

bool session_drops_replies(const struct session *session)
{
	return session->never_reads && session_is_full(session);
}

/* It copies. Moving a buffer's blocks would hold a kilobyte for each short line. */
static void move_to_output(struct session *session, struct evbuffer *source)
{
	const unsigned char *bytes = evbuffer_pullup(source, -1);

	if (bytes)
		evbuffer_add(session->output, bytes, evbuffer_get_length(source));
	evbuffer_drain(source, SIZE_MAX);
}

void session_release_events(struct session *session)
{
	move_to_output(session, session->events);
}

bool session_takes_commands(const struct session *session)
{
	return !session->ended && (session->never_reads || !session_is_full(session));
}

void session_reply(struct session *session, const char *line, size_t length)
{
	if (!session_drops_replies(session))
		evbuffer_add(session->output, line, length);
}

void session_succeed(struct session *session)
{
	static const char success[] = "success\n";

	session_reply(session, success, sizeof success - 1);
}

void session_refuse(struct session *session, const char *reason)
{
	char line[REPLY_MAX];

	log_debug("client %u was sent this error: %s",
		  session->client ? session->client->serial : 0, reason);
	session_reply(session, line, reply_format_error(line, reason));
}

void session_report(struct session *session, bool succeeded, const struct error *error)
{
	if (succeeded)
		session_succeed(session);
	else
		session_refuse(session, error->text);
}

void session_send_data(struct session *session, struct evbuffer *data)
{
	if (session_drops_replies(session))
		return;
	evbuffer_add_printf(session->output, "data %zu\n", evbuffer_get_length(data));
	move_to_output(session, data);
}

void session_note(struct session *session, const char *format, ...)
{
	va_list arguments;

	if (!session->note)
		session->note = evbuffer_new();
	if (!session->note)
		return;
	evbuffer_drain(session->note, SIZE_MAX);
	va_start(arguments, format);
	evbuffer_add_vprintf(session->note, format, arguments);
	va_end(arguments);
}

void session_send_note(struct session *session)
{
	static const char none[] = "data 0\n";

	if (session->note)
		session_send_data(session, session->note);
	else
		session_reply(session, none, strlen(none));
}

/* Others cause events, so holding back this client's commands would not bound them. */
static void queue_event(void *context, const char *line, bool urgent)
{
	struct session *session = context;
	size_t queued = evbuffer_get_length(session->output) + evbuffer_get_length(session->events);

	if (hub_buffers_are_scarce(session->hub))
		queued += strlen(line);
	if (queued > 4 * queue_limit(session))
		return;
	evbuffer_add_printf(session->events, "%s\n", line);
	if (urgent)
		session_release_events(session);
	session_count_buffers(session);
	session->event_queued(session, urgent);
}

bool session_greet(struct session *session, struct error *error)
{
	if (session->client)
		return true;
	hub_skip_boot_time(session->hub);
	session->client = client_create(session->hub->scene, error);
	if (!session->client)
		return false;
	if (!session->was_greeted)
		session->protocol = session->hub->settings->server.protocol;
	session->was_greeted = true;
	session->client->notify = queue_event;
	session->client->context = session;
	log_info("client %u has said hello", session->client->serial);
	return true;
}

/*
 * A web page can make a browser send a request here, with commands in its body or, over TLS, in a
 * session ticket. Every method is upper case, and none of our commands is.
 */
static bool is_from_browser(const char *line)
{
	static const char tls_handshake[] = "\x16\x03";
	size_t method = strspn(line, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");

	if (strncmp(line, tls_handshake, strlen(tls_handshake)) == 0)
		return true;
	if (!method || line[method] != ' ')
		return false;
	return strchr("/*", line[method + 1]) || strstr(line, " HTTP/");
}

static void refuse_long_line(struct session *session)
{
	struct error error;

	error_set(&error, "Over the limit of %d bytes a line (limits.line)",
		  session->hub->settings->limits.line);
	session_refuse(session, error.text);
}

/* False if the input is used up without a line. */
static bool take_line(struct session *session, struct span *input)
{
	char *line = NULL;
	size_t limit = (size_t)session->hub->settings->limits.line;
	enum frame frame = framer_next(&session->framer, input, limit, &line);

	if (frame == FRAME_NONE && session->framer.length > SCARCE_LINE_MAX &&
	    hub_buffers_are_scarce(session->hub)) {
		line = framer_skip_line(&session->framer);
		frame = FRAME_NO_MEMORY;
	}
	if (frame == FRAME_NONE)
		return false;
	if (!session->has_spoken && is_from_browser(line)) {
		log_warning("a connection was closed, because it began as an HTTP request");
		session->ended = true;
	} else if (frame == FRAME_LINE) {
		session->hub->owner.run_line(session, line);
	} else if (frame == FRAME_TOO_LONG) {
		refuse_long_line(session);
	} else {
		session_refuse(session, "Out of memory for unfinished lines (limits.total_memory)");
	}
	session->has_spoken = true;
	framer_release_line(&session->framer);
	return true;
}

void session_feed(struct session *session, struct span *input, int64_t now)
{
	struct hub *hub = session->hub;
	size_t available = input->count;

	hub_set_time(hub, now);
	for (int i = 0; i < COMMANDS_PER_FEED && available - input->count < BYTES_PER_FEED; i++) {
		if (!session_takes_commands(session) || !take_line(session, input))
			break;
	}
	session_count_buffers(session);
	if (session->ended)
		session_end(session, now);
	hub_note_change(hub);
}

void session_update_watch(struct session *session)
{
	struct panel_report report;

	if (!session->watching || session_is_full(session))
		return;
	struct evbuffer *frame = evbuffer_new();
	if (!frame)
		return;
	hub_report_panel(session->hub, &report);
	if (session->terminal.columns)
		ansi_draw(frame, &report.glass, &session->terminal, true);
	else
		snapshot_text(frame, &report.glass, true);
	if (events_copy_if_changed(session->last_frame, frame))
		session_send_data(session, frame);
	evbuffer_free(frame);
}
