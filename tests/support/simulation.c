#include "tests/support/simulation.h"

#include <stdlib.h>
#include <string.h>

#include "common/words.h"
#include "daemon/command/commands.h"
#include "daemon/config/load.h"
#include "daemon/emulator/readout.h"
#include "daemon/hd44780/pins.h"
#include "tests/support/meter.h"

static void require(bool holds, const struct error *error)
{
	if (holds)
		return;
	fprintf(stderr, "stage: %s\n", error ? error->text : "out of memory");
	abort();
}

bool stage_load(const char *file, size_t size, struct settings *settings, struct profile *profile,
		struct error *error)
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
	const struct stage *stage = context;
	const struct display *display = &stage->driver->display;

	*panel = (struct panel_report){ .model = stage->profile.model,
					.counts = display->counts,
					.frames = stage->frames,
					.online = true };
	display->ops->report(display, &panel->glass, &panel->internals);
	panel->glass.backlight = stage->glass.backlight;
}

static bool evict_nobody(void *context UNUSED, const char *reason UNUSED)
{
	return false;
}

static void connect_peer(struct stage *stage, int peer)
{
	require(session_init(&stage->peers[peer], stage->hub, peer == STAGE_CONTROL, ignore_event),
		NULL);
}

struct stage *stage_create(const char *file)
{
	struct stage *stage = calloc(1, sizeof *stage);
	struct error error;

	require(stage, NULL);
	require(stage_load(file, strlen(file), &stage->settings, &stage->profile, &error), &error);
	stage->hub = hub_create(
		&stage->settings, stage->profile.width, stage->profile.height,
		(struct hub_owner){ commands_run_line, ignore_change, report, evict_nobody, stage },
		0, &error);
	require(stage->hub, &error);
	stage->port = emulator_open_port(settings_backend_options(&stage->settings),
					 &stage->profile, &error);
	require(stage->port, &error);
	stage->module = emulator_module(stage->port);
	struct display *display = pins_open_display(stage->port, &stage->profile, &error);
	require(display && display->ops->start(display, &error), &error);
	stage->driver = (struct driver *)display;
	for (int peer = 0; peer < STAGE_PEERS; peer++)
		connect_peer(stage, peer);
	stage_wait(stage, 0);
	return stage;
}

void stage_destroy(struct stage *stage)
{
	for (int peer = 0; peer < STAGE_PEERS; peer++)
		session_finish(&stage->peers[peer]);
	messages_clear(&stage->hub->messages, NULL);
	require(!stage->hub->scene->memory,
		&(struct error){ "memory is still charged to a client that has gone" });
	hub_destroy(stage->hub);
	display_close(&stage->driver->display);
	free(stage);
}

void stage_hang_up(struct stage *stage, int peer)
{
	session_end(&stage->peers[peer], stage->now);
	session_finish(&stage->peers[peer]);
	connect_peer(stage, peer);
}

void stage_feed(struct stage *stage, int peer, const char *bytes, size_t count)
{
	struct session *session = &stage->peers[peer];
	char *copy = malloc(count + 1);

	require(copy, NULL);
	struct span input = { memcpy(copy, bytes, count), count };
	if (session->ended)
		stage_hang_up(stage, peer);
	while (input.count && !session->ended) {
		if (session_is_full(session))
			evbuffer_drain(session->output, SIZE_MAX);
		session_feed(session, &input, stage->now);
	}
	free(copy);
}

const char *stage_hear(struct stage *stage, int peer)
{
	struct session *session = &stage->peers[peer];

	session_release_events(session);
	int count = evbuffer_remove(session->output, stage->heard, sizeof stage->heard - 1);
	session_count_buffers(session);
	stage->heard[MAX(count, 0)] = '\0';
	return stage->heard;
}

static void settle(struct stage *stage)
{
	stage->next_change = hub_settle(stage->hub, stage->now, &stage->canvas);
	require(stage->next_change > stage->now, &(struct error){ "the timer would spin" });
	/* The panel's work for a frame depends on the panel alone, and runs in another thread. */
	meter_pause(true);
	stage_show(stage, &stage->canvas);
	meter_pause(false);
}

void stage_wait(struct stage *stage, int64_t time)
{
	int64_t end = stage->now + time;

	if (hub_is_unsettled(stage->hub))
		settle(stage);
	while (stage->next_change <= end) {
		stage->now = stage->next_change;
		settle(stage);
	}
	stage->now = end;
}

static void read_glass(struct stage *stage)
{
	readout_glass(&stage->glass, &stage->profile, stage->module->controllers);
	stage->glass.backlight = stage->module->pins & PIN_BACKLIGHT;
}

void stage_show(struct stage *stage, const struct canvas *canvas)
{
	struct display *display = &stage->driver->display;
	struct error error;

	require(display->ops->show(display, canvas, &error), &error);
	require(display->ops->set_levels(display, &canvas->levels, NULL, &error), &error);
	stage->frames++;
	read_glass(stage);
}

const char *stage_picture(struct stage *stage)
{
	char row[GLASS_TEXT_MAX];

	read_glass(stage);
	*stage->picture = '\0';
	for (int y = 0; y < stage->glass.height; y++) {
		glass_row_text(&stage->glass, y, row);
		words_append(stage->picture, sizeof stage->picture, "%s%s", y ? "|" : "", row);
	}
	return stage->picture;
}
