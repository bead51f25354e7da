#include "clients/screens/client.h"

#include <signal.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "clients/allocate.h"
#include "clients/connect.h"
#include "clients/rows.h"
#include "clients/screens/actions.h"
#include "clients/screens/config_file.h"
#include "clients/screens/painter.h"

#define RECONNECT_SPACING (SECOND / 2)

/* At the start, quick readings get this long, so that the pages come up in the file's order. */
#define FIRST_READINGS_TIME (SECOND / 4)

/* All that belongs to one reading of the file. */
struct loaded_file {
	struct config *config;
	struct sources sources;
	struct actions actions;
};

struct client {
	const struct options *options;
	const char *path;
	struct loop loop;
	struct loaded_file *file;
	int status;

	int64_t next_attempt;
	bool has_tried, has_reported_outage, has_reported_refusal, has_reported_limit;

	/* These exist while there is a connection. */
	struct event *on_input;
	struct connection connection;
	struct pages pages;
	struct painter painter;
	int64_t paints_from;
	time_t clock_step; /* in seconds, or 0 if no near page has a clock */
	time_t painted_at;
};

static struct loaded_file *load_file(struct config *config, struct loop *loop)
{
	struct loaded_file *file = allocate(1, sizeof *file);

	file->config = config;
	sources_init(&file->sources, loop, config);
	actions_init(&file->actions, &file->sources);
	return file;
}

static void unload_file(struct loaded_file *file)
{
	actions_finish(&file->actions);
	sources_finish(&file->sources);
	config_destroy(file->config);
	free(file);
}

static void disconnect(struct client *client)
{
	if (!client->on_input)
		return;
	event_free(client->on_input);
	client->on_input = NULL;
	painter_finish(&client->painter);
	connection_close(&client->connection);
	schedule_begin_round(&client->file->sources.schedule);
}

/* One line for each outage. At the start, it is the end unless --wait is given. */
static void report_outage(struct client *client, const char *reason)
{
	bool is_fatal = !client->has_tried && !client->options->value[OPTION_WAIT];

	if (!client->has_reported_outage)
		tell_user("%s%s", reason, is_fatal ? "" : "; lcdmux is waiting for it");
	client->has_reported_outage = true;
	if (is_fatal) {
		client->status = EXIT_NO_DAEMON;
		event_base_loopbreak(client->loop.base);
	}
}

/*
 * While the daemon is down, anyone can take its port and send keys. So a file with commands uses
 * the port only if the user has named it.
 */
static bool open_connection(struct client *client, struct error *error)
{
	const struct options *options = client->options;
	enum named_socket named = connect_named_socket(options);

	if (named != NAMED_PORT && connection_open_control(&client->connection, options, error))
		return true;
	if (named == NAMED_CONTROL)
		return false;
	if (named != NAMED_PORT && client->file->config->action_count)
		return fail(
			error,
			"%s. A file with keys or a menu uses the port only with --host or --port",
			error->text);
	return connection_open(&client->connection, options, error);
}

static void on_event(void *context, const char *line)
{
	struct client *client = context;

	pages_note_shown(&client->pages, client->connection.shown);
	actions_take_event(&client->file->actions, &client->pages, line);
}

static void on_input(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct client *client = context;

	connection_listen(&client->connection, 0);
	loop_step_now(&client->loop);
}

/* The panel's menu lists a client under its name. */
static void set_up(struct client *client, int64_t now)
{
	struct connection *connection = &client->connection;
	const struct config *config = client->file->config;

	connection->on_refusal = REFUSAL_IS_NOTED;
	pages_init(&client->pages, &client->file->sources.values, connection->height);
	client->painter = (struct painter){ .connection = connection, .pages = &client->pages };
	client->on_input = loop_watch(&client->loop, connection->fd, EV_READ, on_input, client);
	connection->on_event = on_event;
	connection->event_context = client;
	if (actions_has_menu(config)) {
		char *title = rows_clean(connection, config->menu_title, COLUMNS_MAX);

		connection_send(connection, title, "client_set -name");
		free(title);
	}
	actions_add_menu(&client->file->actions, connection);
	client->file->sources.values.pages_may_change = true;
	client->paints_from = now + FIRST_READINGS_TIME;
	client->has_reported_outage = client->has_reported_refusal = false;
}

static void try_to_connect(struct client *client, int64_t now)
{
	struct connection *connection = &client->connection;
	struct error error;

	client->next_attempt = now + RECONNECT_SPACING;
	if (!open_connection(client, &error)) {
		report_outage(client, error.text);
	} else {
		connection->on_refusal = REFUSAL_IS_LOSS;
		if (connection_greet(connection, "screens") && connection_sync(connection)) {
			set_up(client, now);
		} else {
			report_outage(client, connection_loss_reason(connection));
			connection_close(connection);
		}
	}
	client->has_tried = true;
}

/* Until the first painting, the pages are made anew each time, which puts them in order. */
static void update_pages(struct client *client)
{
	struct values *values = &client->file->sources.values;

	if (!values->pages_may_change)
		return;
	values->pages_may_change = false;
	if (client->paints_from)
		painter_finish(&client->painter);
	pages_update(&client->pages);
	if (client->pages.are_too_many && !client->has_reported_limit)
		tell_user(PAGES_TOO_MANY, PAGES_MAX);
	client->has_reported_limit = client->pages.are_too_many;
}

static bool has_clock_moved(const struct client *client, time_t time)
{
	return client->clock_step &&
	       time / client->clock_step != client->painted_at / client->clock_step;
}

/* Returns when the clock next changes. */
static int64_t paint(struct client *client, int64_t now)
{
	struct values *values = &client->file->sources.values;
	struct timespec wall;

	clock_gettime(CLOCK_REALTIME, &wall);
	if (values->have_changed || client->pages.have_changed || client->pages.have_turned ||
	    has_clock_moved(client, wall.tv_sec)) {
		/* The time zone may have been changed. */
		if (wall.tv_sec / 60 != client->painted_at / 60)
			tzset();

		int64_t step = painter_paint(&client->painter, wall.tv_sec);
		client->clock_step = step == NEVER ? 0 : (time_t)(step / SECOND);
		client->painted_at = wall.tv_sec;
		values->have_changed = false;
	}
	if (!client->clock_step)
		return NEVER;
	return now + (client->clock_step - wall.tv_sec % client->clock_step) * SECOND -
	       wall.tv_nsec;
}

/* Returns when to call it next. */
static int64_t serve(struct client *client, int64_t now)
{
	struct connection *connection = &client->connection;
	struct schedule *schedule = &client->file->sources.schedule;

	if (client->paints_from && schedule->running && now < client->paints_from)
		return client->paints_from;
	client->paints_from = 0;

	/* A reply brings us back. So a daemon that stalls neither blocks us nor fills a queue. */
	if (connection->unanswered && !connection->unsent)
		return NEVER;

	int64_t clock_changes = paint(client, clock_now());
	int64_t answer_ends = actions_paint(&client->file->actions, connection, now);
	connection_flush(connection);
	if (*connection->refusal.text && !client->has_reported_refusal)
		tell_user("%s; something may be missing", connection->refusal.text);
	client->has_reported_refusal |= *connection->refusal.text != '\0';
	*connection->refusal.text = '\0';
	return MIN(clock_changes, answer_ends);
}

/* Returns when a page is to be turned. */
static int64_t follow_daemon(struct client *client, int64_t now)
{
	struct pages *pages = &client->pages;

	update_pages(client);
	pages_note_shown(pages, client->connection.shown);

	int64_t turn_ends = pages_turn(pages, now);
	pages_ask_for_values(pages, &client->file->sources.schedule);
	return turn_ends;
}

/* Whether the step itself has brought news, as when it had to wait for replies. */
static bool has_news(struct client *client)
{
	struct connection *connection = &client->connection;
	const struct values *values = &client->file->sources.values;

	if (connection->received)
		connection_listen(connection, 0);
	pages_note_shown(&client->pages, connection->shown);
	if (connection->lost || values->pages_may_change)
		return true;
	if (client->paints_from || connection->unanswered)
		return false;
	return values->have_changed || client->pages.have_turned ||
	       client->file->actions.answer_label;
}

static void on_step(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct client *client = context;
	int64_t now = clock_now();

	if (client->on_input && client->connection.lost) {
		report_outage(client, connection_loss_reason(&client->connection));
		disconnect(client);
	}
	if (!client->on_input && now >= client->next_attempt)
		try_to_connect(client, now);
	if (client->status)
		return;

	int64_t next = client->on_input ? follow_daemon(client, now) : client->next_attempt;
	int64_t next_reading = schedule_run(&client->file->sources.schedule, clock_now());
	int64_t next_painting = client->on_input ? serve(client, now) : NEVER;
	if (client->on_input && has_news(client))
		next = now;
	loop_step_at(&client->loop, MIN(next, MIN(next_reading, next_painting)));
}

/* The new file may need the other socket, so it gets a new connection. */
static void on_hangup(evutil_socket_t number UNUSED, short what UNUSED, void *context)
{
	struct client *client = context;
	struct error error;
	struct config *config = config_file_load(client->path, &error);

	if (!config) {
		tell_user("%s; the screens stay as they were", error.text);
		return;
	}

	struct loaded_file *file = load_file(config, &client->loop);
	disconnect(client);
	values_inherit(&file->sources.values, &client->file->sources.values);
	unload_file(client->file);
	client->file = file;
	client->next_attempt = 0;
	tell_user("%s has been read again", client->path);
	loop_step_now(&client->loop);
}

/* This timer never runs out, but is cancelled when the clock is set, as on a Pi soon after boot. */
static void await_clock_setting(int fd)
{
	struct itimerspec never = { .it_value.tv_sec =
					    sizeof(time_t) > 4 ? UINT32_MAX : INT32_MAX };

	timerfd_settime(fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &never, NULL);
}

static void on_clock_set(evutil_socket_t fd, short what UNUSED, void *context)
{
	await_clock_setting(fd);
	loop_step_now(context);
}

int client_run(struct config *config, const char *path, const struct options *options)
{
	static struct client client;
	int clock = timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK | TFD_CLOEXEC);

	client = (struct client){ .options = options, .path = path };
	loop_init(&client.loop, on_step, &client);
	client.file = load_file(config, &client.loop);
	await_clock_setting(clock);

	struct event *on_clock =
		loop_watch(&client.loop, clock, EV_READ, on_clock_set, &client.loop);
	struct event *on_reload = loop_watch(&client.loop, SIGHUP, EV_SIGNAL, on_hangup, &client);
	loop_run(&client.loop);
	event_free(on_reload);
	event_free(on_clock);
	disconnect(&client);
	unload_file(client.file);
	loop_finish(&client.loop);
	return client.status;
}
