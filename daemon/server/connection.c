#include "daemon/server/connection.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/server/commands.h"
#include "daemon/server/peer.h"

/* A peer that reads nothing for this long, with its queue full, is one that never reads. */
#define PATIENCE (2 * SECOND)

/*
 * Keep-alive rests while something sent is unacknowledged, and TCP tries that for a quarter of an
 * hour. TCP_USER_TIMEOUT would cut it short, but would also drop the clients that never read.
 */
#define SILENCE_LIMIT ((KEEPALIVE_IDLE + KEEPALIVE_PROBES * KEEPALIVE_INTERVAL) * SECOND)
#define ACKNOWLEDGEMENT_DUE (30 * SECOND)

/* Net::LCDproc takes each read for one line, so listen and ignore wait for a lull. */
#define LULL (10 * MILLISECOND)
#define LULL_AWAITED_MAX (100 * MILLISECOND)

/* A connection gets one read and this long in each turn of the loop, however it floods. */
#define TURN MILLISECOND
enum { READ_SIZE = 16 * 1024 };

struct connection {
	struct session session; /* first, so that the session's callback can find us */
	struct connections *all;
	struct connection_list *list;
	TAILQ_ENTRY(connection) link;
	int fd;
	struct event *readable, *writable, *patience, *lull, *next_turn;
	struct event *silence; /* NULL for a peer on this machine */
	struct watcher watcher;
	char *held; /* input that waits for its turn, or for room in the queue */
	struct span held_rest;
	struct peer peer;
	int64_t replied_at, events_since;
};

void connections_init(struct connections *connections, struct event_base *base, struct hub *hub,
		      struct monitor *monitor)
{
	*connections = (struct connections){ .base = base, .hub = hub, .monitor = monitor };
	TAILQ_INIT(&connections->strangers);
	TAILQ_INIT(&connections->others);
}

static int *count_of(const struct connection *connection)
{
	return connection->session.on_control_socket ? &connection->all->on_control_socket
						     : &connection->all->hub->connections;
}

static void close_connection(struct connection *connection)
{
	session_end(&connection->session, clock_now());
	session_finish(&connection->session);
	monitor_remove(connection->all->monitor, &connection->watcher);
	events_free(connection->readable);
	events_free(connection->writable);
	events_free(connection->patience);
	events_free(connection->lull);
	events_free(connection->next_turn);
	events_free(connection->silence);
	TAILQ_REMOVE(connection->list, connection, link);
	--*count_of(connection);
	close(connection->fd);
	free(connection->held);
	free(connection);
}

/* False if the peer has gone. */
static bool flush(struct connection *connection)
{
	struct evbuffer *output = connection->session.output;

	if (evbuffer_get_length(output)) {
		int count = evbuffer_write(output, connection->fd);

		if (count < 0 && errno != EAGAIN && errno != EINTR)
			return false;
		connection->peer.written += MAX(count, 0);
		if (connection->silence && !evtimer_pending(connection->silence, NULL))
			events_arm(connection->silence, ACKNOWLEDGEMENT_DUE);
	}
	if (evbuffer_get_length(output))
		event_add(connection->writable, NULL);
	return true;
}

static void wait_for_peer(struct connection *connection)
{
	event_del(connection->readable);
	if (evtimer_pending(connection->patience, NULL))
		return;
	peer_keeps_reading(&connection->peer, connection->fd);
	events_arm(connection->patience, PATIENCE);
}

static bool hold(struct connection *connection, struct span *input)
{
	if (input == &connection->held_rest)
		return true;
	connection->held = malloc(input->count);
	if (connection->held)
		connection->held_rest =
			(struct span){ memcpy(connection->held, input->bytes, input->count),
				       input->count };
	return connection->held;
}

static void follow_session(struct connection *connection)
{
	struct connections *all = connection->all;

	if (connection->session.client && connection->list == &all->strangers) {
		TAILQ_REMOVE(&all->strangers, connection, link);
		TAILQ_INSERT_TAIL(&all->others, connection, link);
		connection->list = &all->others;
	}
	if (connection->session.watching && !connection->watcher.added) {
		monitor_add(all->monitor, &connection->watcher);
		command_watch_update(&connection->session);
	}
}

/* False if the peer has gone. */
static bool take_turn(struct connection *connection, struct span *input)
{
	struct session *session = &connection->session;
	int64_t now = clock_now(), ends = now + TURN;

	if (!flush(connection))
		return false;
	if (!input->count)
		return true;
	for (; input->count && session_takes_commands(session) && now < ends; now = clock_now()) {
		connection->replied_at = now;
		session_feed(session, input, now);
	}
	follow_session(connection);
	return flush(connection);
}

/* Runs what input it can, sends what output it can, and decides what to wait for. */
static void advance(struct connection *connection, struct span *input)
{
	struct session *session = &connection->session;
	bool alive = take_turn(connection, input);
	bool done = session->ended && !evbuffer_get_length(session->output);
	if (!alive || done || (input->count && !hold(connection, input))) {
		close_connection(connection);
	} else if (input->count && session_takes_commands(session)) {
		event_del(connection->readable);
		event_del(connection->patience);
		events_arm(connection->next_turn, 0);
	} else if (input->count || session->ended) {
		wait_for_peer(connection);
	} else if (connection->held) {
		free(connection->held);
		connection->held = NULL;
		event_del(connection->patience);
		event_add(connection->readable, NULL);
	}
}

static void on_readable(evutil_socket_t fd, short what UNUSED, void *context)
{
	static char bytes[READ_SIZE];
	struct connection *connection = context;
	ssize_t count = read(fd, bytes, sizeof bytes);

	if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR))
		session_end(&connection->session, clock_now());
	advance(connection, &(struct span){ bytes, (size_t)MAX(count, 0) });
}

static void on_next_turn(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct connection *connection = context;

	advance(connection, &connection->held_rest);
}

static void on_writable(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct connection *connection = context;

	if (connection->session.deaf && peer_keeps_reading(&connection->peer, connection->fd))
		connection->session.deaf = false;
	if (flush(connection))
		command_watch_update(&connection->session);
	advance(connection, &connection->held_rest);
}

static void on_patience_ended(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct connection *connection = context;
	struct session *session = &connection->session;

	if (peer_keeps_reading(&connection->peer, connection->fd)) {
		events_arm(connection->patience, PATIENCE);
	} else if (session->ended) {
		close_connection(connection);
	} else {
		log_info("client %u does not read its replies; they are dropped",
			 session->client ? session->client->serial : 0);
		session->deaf = true;
		advance(connection, &connection->held_rest);
	}
}

static void on_silence(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct connection *connection = context;
	int64_t silent_for = peer_silent_for(connection->fd);

	if (silent_for >= SILENCE_LIMIT)
		close_connection(connection);
	else if (silent_for >= 0)
		events_arm(connection->silence, SILENCE_LIMIT - silent_for);
}

static void on_lull(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct connection *connection = context;
	int64_t left =
		MIN(connection->replied_at + LULL, connection->events_since + LULL_AWAITED_MAX) -
		clock_now();

	if (left > 0) {
		events_arm(connection->lull, left);
		return;
	}
	evbuffer_add_buffer(connection->session.output, connection->session.events);
	advance(connection, &connection->held_rest);
}

static void on_event_queued(struct session *session, bool prompt)
{
	struct connection *connection = (struct connection *)session;

	if (prompt)
		connection->events_since = 0;
	else if (!evtimer_pending(connection->lull, NULL))
		connection->events_since = clock_now();
	event_active(connection->lull, EV_TIMEOUT, 0);
}

static void on_glass_changed(void *context)
{
	struct connection *connection = context;

	command_watch_update(&connection->session);
	advance(connection, &connection->held_rest);
}

bool connection_open(struct connections *connections, int fd, bool on_control_socket)
{
	struct connection *connection = malloc(sizeof *connection);
	struct event_base *base = connections->base;
	bool is_remote = peer_is_remote(fd);

	if (!connection) {
		close(fd);
		return false;
	}
	*connection = (struct connection){
		.all = connections,
		.list = on_control_socket ? &connections->others : &connections->strangers,
		.fd = fd,
		.readable = event_new(base, fd, EV_READ | EV_PERSIST, on_readable, connection),
		.writable = event_new(base, fd, EV_WRITE, on_writable, connection),
		.patience = evtimer_new(base, on_patience_ended, connection),
		.lull = evtimer_new(base, on_lull, connection),
		.next_turn = evtimer_new(base, on_next_turn, connection),
		.silence = is_remote ? evtimer_new(base, on_silence, connection) : NULL,
		.watcher = { .changed = on_glass_changed, .context = connection },
	};
	TAILQ_INSERT_TAIL(connection->list, connection, link);
	bool made = session_init(&connection->session, connections->hub, on_control_socket,
				 on_event_queued);
	++*count_of(connection);
	if (made && connection->readable && connection->writable && connection->patience &&
	    connection->lull && connection->next_turn && (connection->silence || !is_remote) &&
	    event_add(connection->readable, NULL) == 0)
		return true;
	close_connection(connection);
	return false;
}

/* In a burst of connections, its hello may be here and only not yet read. */
static bool may_have_said_hello(const struct connection *connection)
{
	char byte;

	return !connection->session.has_spoken && !connection->session.framer.length &&
	       recv(connection->fd, &byte, 1, MSG_PEEK) == 1 && byte == 'h';
}

bool connection_evict_stranger(struct connections *connections, const char *reason)
{
	struct connection *oldest = TAILQ_FIRST(&connections->strangers);

	/* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): closing takes it off the list. */
	while (oldest && may_have_said_hello(oldest)) {
		on_readable(oldest->fd, EV_READ, oldest);
		oldest = TAILQ_FIRST(&connections->strangers);
	}
	if (!oldest)
		return false;
	session_refuse(&oldest->session, reason);
	flush(oldest);
	close_connection(oldest);
	return true;
}

static void close_all(const struct connection_list *list)
{
	for (struct connection *connection = TAILQ_FIRST(list), *next; connection;
	     connection = next) {
		next = TAILQ_NEXT(connection, link);
		close_connection(connection);
	}
}

void connections_finish(struct connections *connections)
{
	close_all(&connections->strangers);
	close_all(&connections->others);
}
