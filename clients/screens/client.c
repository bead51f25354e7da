#include "clients/screens/client.h"

#include <sys/timerfd.h>
#include <unistd.h>

#include "clients/lib/allocate.h"
#include "clients/lib/finder.h"
#include "clients/screens/actions.h"
#include "clients/screens/config_file.h"
#include "clients/screens/painter.h"
#include "clients/screens/reload.h"

#define RECONNECT_SPACING (SECOND / 2)

/* After the start or a reload, quick readings get this long, so that no "--" flashes up. */
#define FIRST_READINGS_TIME (SECOND / 4)

/* All that belongs to one reading of the file. */
struct loaded_file {
	struct config *config;
	struct sources sources;
};

struct client {
	const struct options *options;
	struct loop loop;
	struct reload reload;
	struct loaded_file *file;
	struct pages pages;
	struct actions actions;
	time_t time; /* of day, at the last step */
	int status;

	int64_t next_attempt;
	bool has_tried, has_reported_outage;

	/* These exist while there is a connection. */
	struct event *on_input;
	struct channel channel;
	bool is_on_unnamed_port;
	struct painter painter;
	int64_t paints_from;
};

static struct loaded_file *load_file(struct client *client, struct error *error)
{
	struct config *config = config_file_load(client->reload.path, error);

	if (!config)
		return NULL;

	struct loaded_file *file = allocate(1, sizeof *file);
	file->config = config;
	sources_init(&file->sources, &client->loop, config);
	return file;
}

static void unload_file(struct loaded_file *file)
{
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
	channel_close(&client->channel);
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
	enum named_socket named = finder_named_socket(options);

	client->is_on_unnamed_port = false;
	if (named != NAMED_PORT && channel_open_control(&client->channel, options, error))
		return true;
	if (named == NAMED_CONTROL)
		return false;
	if (named != NAMED_PORT && client->file->config->action_count)
		return fail(
			error,
			"%s. A file with keys or a menu uses the port only with --host or --port",
			error->text);
	client->is_on_unnamed_port = named != NAMED_PORT;
	return channel_open(&client->channel, options, error);
}

static void on_event(void *context, const char *line)
{
	struct client *client = context;

	actions_take_event(&client->actions, &client->painter.slots, client->channel.shown, line);
}

static void on_input(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct client *client = context;

	channel_listen(&client->channel, 0);
	loop_step_now(&client->loop);
}

static void set_up(struct client *client)
{
	struct channel *channel = &client->channel;

	client->pages.height = channel->height;
	pages_update(&client->pages);
	painter_init(&client->painter, channel, &client->pages);
	actions_note_connection(&client->actions);
	client->on_input = loop_watch(&client->loop, channel->fd, EV_READ, on_input, client);
	channel->on_refusal = REFUSAL_IS_NOTED;
	channel->on_event = on_event;
	channel->event_context = client;
	client->paints_from = clock_now() + FIRST_READINGS_TIME;
	client->has_reported_outage = false;
}

static void try_to_connect(struct client *client)
{
	struct channel *channel = &client->channel;
	struct error error;

	client->next_attempt = clock_now() + RECONNECT_SPACING;
	if (!open_connection(client, &error)) {
		report_outage(client, error.text);
	} else {
		channel->on_refusal = REFUSAL_IS_LOSS;
		if (channel_greet(channel, "screens"))
			channel_ask_utf8(channel);
		if (channel_sync(channel)) {
			set_up(client);
		} else {
			report_outage(client, channel_loss_reason(channel));
			channel_close(channel);
		}
	}
	client->has_tried = true;
}

/* This and the next two return when they need another step. */
static int64_t stay_connected(struct client *client)
{
	if (client->on_input && client->channel.received)
		channel_listen(&client->channel, 0);
	if (client->on_input && client->channel.lost) {
		report_outage(client, channel_loss_reason(&client->channel));
		disconnect(client);
	}
	if (!client->on_input && clock_now() >= client->next_attempt)
		try_to_connect(client);
	return client->on_input ? NEVER : client->next_attempt;
}

/* A reply brings another step. So a daemon that stalls neither blocks us nor fills a queue. */
static bool is_daemon_ready(const struct client *client)
{
	return client->on_input && !client->channel.unanswered;
}

/* The pages say which values are needed, and a value that is read at once may change the pages. */
static int64_t read_values(struct client *client, int64_t now)
{
	struct sources *sources = &client->file->sources;
	int64_t next_turn = NEVER, next_reading;

	do {
		if (sources->values.pages_may_change) {
			pages_update(&client->pages);
			client->painter.slots.are_outdated = true;
		}
		if (is_daemon_ready(client))
			next_turn = painter_arrange(&client->painter, now);
		schedule_begin_round(&sources->schedule);
		if (client->on_input)
			slots_ask_for_values(&client->painter.slots, &sources->schedule);
		next_reading = schedule_run(&sources->schedule, now);
	} while (sources->values.pages_may_change);
	return MIN(next_turn, next_reading);
}

static int64_t paint(struct client *client, int64_t now)
{
	const struct schedule *schedule = &client->file->sources.schedule;
	int64_t next = actions_paint(&client->actions, &client->channel, now);

	if (schedule->running && now < client->paints_from) {
		next = MIN(next, client->paints_from);
	} else {
		client->paints_from = 0;
		painter_paint(&client->painter, client->time);
	}

	int64_t step = client->painter.clock_step;
	return step == NEVER ? next : MIN(next, now + step - (now - schedule->epoch) % step);
}

/* Returns the monotonic time. That is read last, so that no step comes before its second. */
static int64_t read_clocks(struct client *client)
{
	struct timespec wall;

	clock_gettime(CLOCK_REALTIME, &wall);

	int64_t now = clock_now();
	client->file->sources.schedule.epoch = now - (wall.tv_sec * SECOND + wall.tv_nsec);
	/* The time zone may have been changed. */
	if (wall.tv_sec / 60 != client->time / 60)
		tzset();
	client->time = wall.tv_sec;
	return now;
}

static void on_step(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct client *client = context;
	int64_t next_attempt = stay_connected(client);

	if (client->status)
		return;

	int64_t now = read_clocks(client);
	int64_t next_reading = read_values(client, now);
	int64_t next_painting = is_daemon_ready(client) ? paint(client, now) : NEVER;
	if (client->on_input)
		channel_flush(&client->channel);
	loop_step_at(&client->loop, MIN(next_attempt, MIN(next_reading, next_painting)));
}

/* The connection stays, so that the pages change in place. */
static void reload_file(void *context)
{
	struct client *client = context;
	struct error error;
	struct loaded_file *file = load_file(client, &error);

	if (!file) {
		tell_user("%s; the screens stay as they were", error.text);
		return;
	}
	if (client->is_on_unnamed_port && file->config->action_count)
		disconnect(client);
	values_inherit(&file->sources.values, &client->file->sources.values);
	actions_switch_file(&client->actions, &file->sources);
	if (client->on_input)
		painter_switch_file(&client->painter, file->config);
	pages_switch_file(&client->pages, &file->sources.values);
	unload_file(client->file);
	client->file = file;
	client->next_attempt = 0;
	client->paints_from = clock_now() + FIRST_READINGS_TIME;
	tell_user("%s has been read again", client->reload.path);
	loop_step_now(&client->loop);
}

/* This timer never runs out, but is cancelled when the clock is set, as on a Pi soon after boot. */
static void await_clock_setting(int fd)
{
	struct itimerspec never = { .it_value.tv_sec =
					    sizeof(time_t) > 4 ? UINT32_MAX : INT32_MAX };

	timerfd_settime(fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &never, NULL);
}

/* The built-in values are read on the beat of the clock, and one of them is the time. */
static void on_clock_set(evutil_socket_t fd, short what UNUSED, void *context)
{
	struct client *client = context;

	await_clock_setting(fd);
	for (int i = 0; i < client->file->config->value_count; i++)
		if (client->file->config->values[i].built_in)
			schedule_outdate(&client->file->sources.schedule, i);
	loop_step_now(&client->loop);
}

int client_run(const char *path, const struct options *options)
{
	static struct client client;
	struct error error;

	client.options = options;
	client.reload =
		(struct reload){ .path = path, .callback = reload_file, .context = &client };
	loop_init(&client.loop, on_step, &client);
	reload_init(&client.reload, &client.loop, options->value[OPTION_WATCH]);
	client.file = load_file(&client, &error);
	if (!client.file)
		quit(EXIT_FAILURE, "%s", error.text);
	/* Any height will do until the daemon tells its own. */
	pages_init(&client.pages, &client.file->sources.values, CONFIG_ROWS_MAX);
	actions_init(&client.actions, &client.file->sources);

	int clock = timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK | TFD_CLOEXEC);
	struct event *on_clock = loop_watch(&client.loop, clock, EV_READ, on_clock_set, &client);
	await_clock_setting(clock);
	loop_run(&client.loop);

	event_free(on_clock);
	disconnect(&client);
	actions_finish(&client.actions);
	unload_file(client.file);
	reload_finish(&client.reload);
	loop_finish(&client.loop);
	return client.status;
}
