/*
 * Each step has the same three parts: stay connected, read the values, and paint. Each part says
 * when it needs the next step, and the earliest of those times counts.
 */
#include "clients/screens/client.h"

#include "clients/lib/allocate.h"
#include "clients/lib/uplink.h"
#include "clients/screens/actions.h"
#include "clients/screens/config_file.h"
#include "clients/screens/painter.h"
#include "clients/screens/reload.h"
#include "clients/screens/wall_clock.h"

/* After the start or a reload, quick readings get this long, so that no "--" flashes up. */
#define FIRST_READINGS_TIME (SECOND / 4)

/* All that belongs to one reading of the file. */
struct loaded_file {
	struct config *config;
	struct sources sources;
};

struct client {
	struct loop loop;
	struct workers workers;
	struct wall_clock clock;
	struct reload reload;
	struct uplink uplink;

	struct loaded_file *file;
	struct pages pages;
	struct actions actions;

	/* While the uplink is up. */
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
	sources_init(&file->sources, &client->workers, config);
	return file;
}

static void unload_file(struct loaded_file *file)
{
	sources_finish(&file->sources);
	config_destroy(file->config);
	free(file);
}

static enum finder_policy policy_for(const struct config *config)
{
	return config->action_count ? FIND_CONTROL_OR_NAMED_PORT : FIND_CONTROL_OR_PORT;
}

static void on_event(void *context, const char *line)
{
	struct client *client = context;

	actions_take_event(&client->actions, &client->painter.slots, client->uplink.channel.shown,
			   line);
}

static void on_up(void *context)
{
	struct client *client = context;
	struct channel *channel = &client->uplink.channel;

	/* Asked later, this would make a painting wait for the daemon. */
	channel_ask_utf8(channel);
	channel->on_refusal = REFUSAL_IS_NOTED;
	channel->on_event = on_event;
	channel->event_context = client;
	client->pages.height = channel->height;
	pages_update(&client->pages);
	painter_init(&client->painter, channel, &client->pages);
	actions_note_connection(&client->actions);
	client->paints_from = clock_now() + FIRST_READINGS_TIME;
}

static void on_down(void *context)
{
	painter_finish(&((struct client *)context)->painter);
}

/* The pages say which values are needed, and a value that is read at once may change the pages. */
static int64_t read_values(struct client *client, int64_t now)
{
	struct sources *sources = &client->file->sources;
	int64_t next_turn = NEVER, next_reading;

	schedule_follow_clock(&sources->schedule, client->clock.epoch, client->clock.was_set);
	client->clock.was_set = false;
	do {
		if (sources->values.pages_may_change)
			pages_update(&client->pages);
		if (uplink_is_ready(&client->uplink))
			next_turn = painter_arrange(&client->painter, now);
		schedule_begin_round(&sources->schedule);
		if (uplink_is_up(&client->uplink))
			slots_ask_for_values(&client->painter.slots, &sources->schedule);
		next_reading = schedule_run(&sources->schedule, now);
	} while (sources->values.pages_may_change);
	return MIN(next_turn, next_reading);
}

static int64_t paint(struct client *client, int64_t now)
{
	if (!uplink_is_ready(&client->uplink))
		return NEVER;

	int64_t answer_ends = actions_paint(&client->actions, &client->uplink.channel, now);
	if (now < client->paints_from && client->file->sources.schedule.running)
		return MIN(answer_ends, client->paints_from);
	client->paints_from = 0;
	painter_paint(&client->painter, client->clock.time);

	int64_t clock_changes = wall_clock_next(&client->clock, now, client->painter.clock_step);
	return MIN(answer_ends, clock_changes);
}

static int64_t step(void *context)
{
	struct client *client = context;

	uplink_begin_step(&client->uplink);

	int64_t now = wall_clock_read(&client->clock);
	int64_t for_values = read_values(client, now);
	int64_t for_painting = paint(client, now);
	int64_t for_uplink = uplink_end_step(&client->uplink);
	return MIN(for_uplink, MIN(for_values, for_painting));
}

/* The connection stays if it may, so that the pages change in place. */
static void reload_file(void *context)
{
	struct client *client = context;
	struct uplink *uplink = &client->uplink;
	struct error error;
	struct loaded_file *file = load_file(client, &error);

	if (!file) {
		tell_user("%s; the screens stay as they were", error.text);
		return;
	}
	uplink->policy = policy_for(file->config);
	if (!finder_allows(&uplink->channel, uplink->options, uplink->policy))
		uplink_disconnect(uplink);
	values_inherit(&file->sources.values, &client->file->sources.values);
	actions_switch_file(&client->actions, &file->sources);
	if (uplink_is_up(uplink))
		painter_switch_file(&client->painter, file->config);
	pages_switch_file(&client->pages, &file->sources.values);
	unload_file(client->file);
	client->file = file;
	client->paints_from = clock_now() + FIRST_READINGS_TIME;
	tell_user("%s has been read again", client->reload.path);
	loop_step_now(&client->loop);
}

void client_run(const char *path, const struct options *options)
{
	static struct client client;
	struct error error;

	loop_init(&client.loop, step, &client);
	loop_stop_at_signals(&client.loop);
	client.reload =
		(struct reload){ .path = path, .callback = reload_file, .context = &client };
	reload_init(&client.reload, &client.loop, options->value[OPTION_WATCH]);
	workers_init(&client.workers, &client.loop);
	wall_clock_init(&client.clock, &client.loop);
	client.file = load_file(&client, &error);
	if (!client.file)
		quit(EXIT_FAILURE, "%s", error.text);
	/* Any height will do until the daemon tells its own. */
	pages_init(&client.pages, &client.file->sources.values, CONFIG_ROWS_MAX);
	actions_init(&client.actions, &client.file->sources);
	client.uplink = (struct uplink){ .loop = &client.loop,
					 .options = options,
					 .policy = policy_for(client.file->config),
					 .name = "screens",
					 .meanwhile = UPLINK_WAITS,
					 .on_up = on_up,
					 .on_down = on_down,
					 .context = &client };
	loop_run(&client.loop);

	uplink_disconnect(&client.uplink);
	actions_finish(&client.actions);
	unload_file(client.file);
	wall_clock_finish(&client.clock);
	workers_finish(&client.workers);
	reload_finish(&client.reload);
	loop_finish(&client.loop);
}
