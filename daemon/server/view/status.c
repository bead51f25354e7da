#include "daemon/server/view/status.h"

#include <inttypes.h>

#include "common/paging.h"
#include "common/printable.h"

enum { TEXT_NAME_MAX = 64, JSON_NAME_MAX = 256 };

const char *status_answer_text(enum answer answer)
{
	if (answer == ANSWER_UNKNOWN)
		return "";
	return answer == ANSWER_YES ? ", the panel answers" : ", the panel does not answer";
}

static void put_name(struct evbuffer *out, const char *before, const char *name)
{
	char shown[TEXT_NAME_MAX + 1];

	snprintf(shown, sizeof shown, "%.*s", (int)printable_length(name, TEXT_NAME_MAX), name);
	printable_clean(shown);
	evbuffer_add_printf(out, "%s\"%s\"", before, shown);
}

/* The id of a message's page is our own invention, and its name is the user's. */
static bool is_known_by_name(const struct screen *screen)
{
	return screen->name && paging_is_screen_id(screen->id);
}

static const char *label_of(const struct screen *screen)
{
	return is_known_by_name(screen) ? screen->name : screen->id;
}

/* False if the list has to end here. */
static bool text_client(struct evbuffer *out, const struct client *client, size_t size_max)
{
	const struct screen *screen;

	if (evbuffer_get_length(out) >= size_max)
		return false;

	evbuffer_add_printf(out, "\nclient %u", client->serial);
	if (client->name)
		put_name(out, " ", client->name);
	evbuffer_add_printf(out, ", %zu bytes%s\n", client->memory,
			    client->notify ? "" : ", a message");
	TAILQ_FOREACH(screen, &client->screens, in_client) {
		if (evbuffer_get_length(out) >= size_max)
			return false;
		put_name(out,
			 screen == client->scene->arbiter.shown ? "  * screen " : "    screen ",
			 label_of(screen));
		if (screen->name && !is_known_by_name(screen))
			put_name(out, " ", screen->name);
		evbuffer_add_printf(out, ", %s%s\n", priority_names[screen->priority],
				    screen->hidden_by_user ? ", hidden by the user in the menu"
							   : "");
	}
	return true;
}

static void text_light(struct evbuffer *out, const struct status *status)
{
	const struct glass *glass = &status->panel.glass;

	evbuffer_add_printf(out, "light:    %s", glass->levels.lit ? "on" : "off");
	if (glass->level_support.has_brightness)
		evbuffer_add_printf(out, ", brightness %g%%", glass->levels.brightness / 10.0);
	if (glass->level_support.has_contrast)
		evbuffer_add_printf(out, ", contrast %g%%", glass->levels.contrast / 10.0);
	if (glass->level_support.has_colour)
		evbuffer_add_printf(out, ", colour %06x", (unsigned)glass->levels.colour);
	if (status->scene->light.request.kind != LIGHT_AUTO)
		evbuffer_add_printf(out, ", until \"lcdmux backlight auto\"");
	evbuffer_add_printf(out, "\n");
}

void status_text(struct evbuffer *out, const struct status *status, size_t size_max)
{
	const struct panel_report *panel = &status->panel;
	const struct scene *scene = status->scene;
	const struct screen *shown = scene->arbiter.shown;
	const struct client *client;

	evbuffer_add_printf(out, "panel:    ");
	if (strcmp(panel->model, PROFILE_GENERIC) != 0)
		evbuffer_add_printf(out, "%s, ", panel->model);
	evbuffer_add_printf(out, "%dx%d\n", scene->width, scene->height);
	evbuffer_add_printf(out, "backend:  %s%s%s, ", settings_backend_name(status->settings),
			    *panel->device ? " on " : "", panel->device);
	if (panel->online)
		evbuffer_add_printf(out, "online%s\n", status_answer_text(panel->answer));
	else
		evbuffer_add_printf(out, "offline: %s\n",
				    panel->errors ? panel->last_error.text : "starting");
	evbuffer_add_printf(out,
			    "bus:      %" PRIu64 " writes, %" PRIu64 " repairs, %" PRIu64
			    " errors, %" PRIu64 " timing violations\n",
			    panel->counts.writes, panel->counts.repairs, panel->errors,
			    panel->counts.violations);
	text_light(out, status);
	put_name(out, "showing:  screen ", label_of(shown));
	if (!shown->client->builtin)
		evbuffer_add_printf(out, " of client %u", shown->client->serial);
	evbuffer_add_printf(out, ", because %s\n", arbiter_reason(scene));
	evbuffer_add_printf(out, "clients:  %d, with %d screens\n", scene->client_count,
			    scene->screen_count);
	if (log_dropped_lines())
		evbuffer_add_printf(out, "log:      %" PRIu64 " lines dropped\n",
				    log_dropped_lines());
	TAILQ_FOREACH(client, &scene->clients, link) {
		if (!text_client(out, client, size_max)) {
			evbuffer_add_printf(out, "\nThe rest is too much to list.\n");
			break;
		}
	}
}

static void json_screen(struct json *json, const struct screen *screen)
{
	json_open(json, NULL, '{');
	json_string_cut(json, "id", screen->id, JSON_NAME_MAX);
	json_string_cut(json, "name", screen->name, JSON_NAME_MAX);
	json_string(json, "priority", priority_names[arbiter_class(screen)]);
	json_bool(json, "showing", screen == screen->client->scene->arbiter.shown);
	json_close(json, '}');
}

/* False if the list has to end here. */
static bool json_client(struct json *json, const struct client *client, size_t size_max)
{
	const struct screen *screen;

	if (evbuffer_get_length(json->out) >= size_max)
		return false;
	json_open(json, NULL, '{');
	json_number(json, "id", client->serial);
	json_string_cut(json, "name", client->name, JSON_NAME_MAX);
	json_bool(json, "message", !client->notify);
	json_number(json, "memory", (int64_t)client->memory);
	json_open(json, "screens", '[');
	TAILQ_FOREACH(screen, &client->screens, in_client) {
		if (evbuffer_get_length(json->out) >= size_max)
			break;
		json_screen(json, screen);
	}
	json_close(json, ']');
	json_close(json, '}');
	return !screen;
}

static void json_panel(struct json *json, const struct status *status)
{
	const struct panel_report *panel = &status->panel;

	json_open(json, "panel", '{');
	json_string(json, "model", panel->model);
	json_number(json, "width", panel->glass.width);
	json_number(json, "height", panel->glass.height);
	json_number(json, "outputs", panel->glass.levels.outputs);
	json_close(json, '}');
	json_open(json, "backend", '{');
	json_string(json, "name", settings_backend_name(status->settings));
	json_string(json, "device", *panel->device ? panel->device : NULL);
	json_bool(json, "online", panel->online);
	if (panel->answer == ANSWER_UNKNOWN)
		json_string(json, "answers", NULL);
	else
		json_bool(json, "answers", panel->answer == ANSWER_YES);
	json_string(json, "last_error", panel->errors ? panel->last_error.text : NULL);
	json_close(json, '}');
}

static void json_counts(struct json *json, const struct status *status)
{
	const struct display_counts *counts = &status->panel.counts;

	json_open(json, "counts", '{');
	json_number(json, "clients", status->scene->client_count);
	json_number(json, "screens", status->scene->screen_count);
	json_number(json, "memory", (int64_t)status->scene->memory);
	json_number(json, "compositions", (int64_t)status->compositions);
	json_number(json, "frames", (int64_t)status->panel.frames);
	json_number(json, "writes", (int64_t)counts->writes);
	json_number(json, "repairs", (int64_t)counts->repairs);
	json_number(json, "errors", (int64_t)status->panel.errors);
	json_number(json, "violations", (int64_t)counts->violations);
	json_number(json, "dropped_log_lines", (int64_t)log_dropped_lines());
	json_close(json, '}');
}

void status_json(struct json *json, const char *key, const struct status *status, size_t size_max)
{
	const struct screen *shown = status->scene->arbiter.shown;
	const struct client *client = TAILQ_FIRST(&status->scene->clients);

	json_open(json, key, '{');
	json_panel(json, status);
	json_counts(json, status);
	json_open(json, "showing", '{');
	json_number(json, "client", shown->client->serial);
	json_string_cut(json, "screen", shown->id, JSON_NAME_MAX);
	json_string_cut(json, "name", shown->name, JSON_NAME_MAX);
	json_string(json, "reason", arbiter_reason(status->scene));
	json_close(json, '}');
	json_open(json, "clients", '[');
	while (client && json_client(json, client, size_max))
		client = TAILQ_NEXT(client, link);
	json_close(json, ']');
	json_bool(json, "truncated", client != NULL);
	json_close(json, '}');
}

static void json_bytes(struct json *json, const char *key, const uint8_t *bytes, int count)
{
	json_open(json, key, '[');
	for (int i = 0; i < count; i++)
		json_number(json, NULL, bytes[i]);
	json_close(json, ']');
}

void status_json_internals(struct json *json, const char *key, const struct internals *internals)
{
	char text[INTERNALS_TEXT_MAX];

	json_open(json, key, '{');
	json_open(json, "controllers", '[');
	for (int i = 0; i < internals->controller_count; i++) {
		const struct controller_memory *memory = &internals->controllers[i];

		json_open(json, NULL, '{');
		json_number(json, "lines", memory->lines);
		json_number(json, "line_length", memory->line_length);
		json_bytes(json, "ddram", memory->ddram, INTERNALS_DDRAM);
		json_bytes(json, "cgram", memory->cgram, INTERNALS_CGRAM);
		json_close(json, '}');
	}
	json_close(json, ']');
	json_open(json, "instructions", '[');
	for (int i = 0; i < internals->recent_count; i++) {
		internals->describe(internals->recent[i], text);
		json_string(json, NULL, text);
	}
	json_close(json, ']');
	json_close(json, '}');
}
