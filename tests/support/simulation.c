#include "tests/support/simulation.h"

#include <stdlib.h>
#include <string.h>

#include "common/words.h"
#include "daemon/config/load.h"
#include "daemon/panel/emulator/readout.h"
#include "daemon/panel/hd44780/pins.h"
#include "daemon/server/command/commands.h"
#include "tests/support/meter.h"

static void require(bool holds, const struct error *error)
{
	if (holds)
		return;
	fprintf(stderr, "simulation: %s\n", error ? error->text : "out of memory");
	abort();
}

bool simulation_load(const char *file, size_t size, struct settings *settings,
		     struct profile *profile, struct error *error)
{
	static const struct sources sources = { .path = "test.conf" };
	FILE *stream = size ? fmemopen((char *)file, size, "r") : NULL;
	struct warnings warnings = { 0 };
	bool loaded = load_settings_from(stream, &sources, settings, profile, &warnings, error);

	warnings_discard(&warnings);
	if (stream)
		fclose(stream);
	return loaded;
}

static void ignore_change(void *context UNUSED)
{
}

static void ignore_event(struct session *session UNUSED, bool urgent UNUSED)
{
}

static void report(void *context, struct panel_report *panel)
{
	const struct simulation *simulation = context;
	const struct display *display = &simulation->driver->display;

	*panel = (struct panel_report){ .model = simulation->profile.model,
					.counts = display->counts,
					.frames = simulation->frames,
					.online = true };
	display->ops->report(display, &panel->glass, &panel->internals);
	panel->glass.levels.lit = simulation->glass.levels.lit;
}

static bool evict_nobody(void *context UNUSED, const char *reason UNUSED)
{
	return false;
}

static void connect_peer(struct simulation *simulation, int peer)
{
	require(session_init(&simulation->peers[peer], simulation->hub, peer == CONTROL_SESSION,
			     ignore_event),
		NULL);
}

struct simulation *simulation_create(const char *file)
{
	struct simulation *simulation = calloc(1, sizeof *simulation);
	struct error error;

	require(simulation, NULL);
	require(simulation_load(file, strlen(file), &simulation->settings, &simulation->profile,
				&error),
		&error);
	simulation->hub = hub_create(&simulation->settings, &simulation->profile,
				     (struct hub_owner){ commands_run_line, ignore_change, report,
							 evict_nobody, simulation },
				     0, &error);
	require(simulation->hub, &error);
	simulation->port = emulator_open_port(settings_backend_options(&simulation->settings),
					      &simulation->profile, &error);
	require(simulation->port, &error);
	simulation->module = emulator_module(simulation->port);
	struct display *display = pins_open_display(simulation->port, &simulation->profile, &error);
	require(display && display->ops->start(display, &error), &error);
	simulation->driver = (struct driver *)display;
	for (int peer = 0; peer < SESSION_COUNT; peer++)
		connect_peer(simulation, peer);
	simulation_wait(simulation, 0);
	return simulation;
}

void simulation_destroy(struct simulation *simulation)
{
	for (int peer = 0; peer < SESSION_COUNT; peer++)
		session_finish(&simulation->peers[peer]);
	messages_clear(&simulation->hub->messages, NULL);
	require(!simulation->hub->scene->memory,
		&(struct error){ "memory is still charged to a client that has gone" });
	hub_destroy(simulation->hub);
	display_close(&simulation->driver->display);
	free(simulation);
}

void simulation_hang_up(struct simulation *simulation, int peer)
{
	session_end(&simulation->peers[peer], simulation->now);
	session_finish(&simulation->peers[peer]);
	connect_peer(simulation, peer);
}

void simulation_feed(struct simulation *simulation, int peer, const char *bytes, size_t count)
{
	struct session *session = &simulation->peers[peer];
	char *copy = malloc(count + 1);

	require(copy, NULL);
	struct span input = { memcpy(copy, bytes, count), count };
	if (session->ended)
		simulation_hang_up(simulation, peer);
	while (input.count && !session->ended) {
		if (session_is_full(session)) {
			simulation->discarded += evbuffer_get_length(session->output);
			evbuffer_drain(session->output, SIZE_MAX);
		}
		session_feed(session, &input, simulation->now);
	}
	free(copy);
}

const char *simulation_receive(struct simulation *simulation, int peer)
{
	struct session *session = &simulation->peers[peer];

	session_release_events(session);
	int count = evbuffer_remove(session->output, simulation->received,
				    sizeof simulation->received - 1);
	session_count_buffers(session);
	simulation->received[MAX(count, 0)] = '\0';
	return simulation->received;
}

static void make_frame(struct simulation *simulation)
{
	simulation->next_change =
		hub_make_frame(simulation->hub, simulation->now, &simulation->canvas);
	require(simulation->next_change > simulation->now,
		&(struct error){ "the timer would spin" });
	/* The panel's work for a frame depends on the panel alone, and runs in another thread. */
	meter_pause(true);
	simulation_show(simulation, &simulation->canvas);
	meter_pause(false);
}

void simulation_wait(struct simulation *simulation, int64_t time)
{
	int64_t end = simulation->now + time;

	if (hub_needs_frame(simulation->hub))
		make_frame(simulation);
	while (simulation->next_change <= end) {
		simulation->now = simulation->next_change;
		make_frame(simulation);
	}
	simulation->now = end;
}

static void read_glass(struct simulation *simulation)
{
	readout_glass(&simulation->glass, &simulation->profile, simulation->module->controllers);
	simulation->glass.levels.lit = (simulation->module->pins & PIN_BACKLIGHT) != 0;
}

void simulation_show(struct simulation *simulation, const struct canvas *canvas)
{
	struct display *display = &simulation->driver->display;
	struct error error;

	require(display->ops->show(display, canvas, &error), &error);
	require(display->ops->set_levels(display, &canvas->levels, LEVELS_ALL, &error), &error);
	simulation->frames++;
	read_glass(simulation);
}

const char *simulation_picture(struct simulation *simulation)
{
	char row[GLASS_TEXT_MAX];

	read_glass(simulation);
	*simulation->picture = '\0';
	for (int y = 0; y < simulation->glass.height; y++) {
		glass_row_text(&simulation->glass, y, row);
		words_append(simulation->picture, sizeof simulation->picture, "%s%s", y ? "|" : "",
			     row);
	}
	return simulation->picture;
}
