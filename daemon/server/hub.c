#include "daemon/server/hub.h"

#include <stdlib.h>

#include "daemon/scene/menu/menu_screen.h"
#include "daemon/scene/menu/navigation.h"
#include "daemon/scene/menu/server_menu.h"
#include "daemon/scene/render/render.h"
#include "daemon/scene/server_screen.h"
#include "daemon/server/key_names.h"

/* The buffers may take this part of limits.total_memory, on top of it. */
enum { BUFFER_SHARE = 32, BUFFERS_MIN = 1 << 20 };

struct hub *hub_create(const struct settings *settings, const struct profile *profile,
		       struct hub_owner owner, int64_t now, struct error *error)
{
	struct hub *hub = malloc(sizeof *hub);

	if (!hub)
		return fail_null(error, "out of memory");
	*hub = (struct hub){ .settings = settings,
			     .owner = owner,
			     .programs.messages = &hub->messages,
			     .rom = profile->rom,
			     .is_split = profile->split };
	hub->scene = scene_create(profile->width, profile->height, &settings->screens,
				  &settings->limits, now, error);
	messages_init(&hub->messages, hub->scene);
	if (hub->scene) {
		hub->scene->light.support = profile->level_support;
		hub->scene->light.options = settings->light;
		hub->menu = menu_create(hub->scene, &settings->menu, error);
	}
	if (hub->menu && server_menu_add(hub->menu, error))
		return hub;
	hub_destroy(hub);
	return NULL;
}

void hub_destroy(struct hub *hub)
{
	if (!hub)
		return;
	messages_clear(&hub->messages, NULL);
	menu_destroy(hub->menu);
	scene_destroy(hub->scene);
	free(hub);
}

void hub_note_change(const struct hub *hub)
{
	hub->owner.changed(hub->owner.context);
}

void hub_report_panel(const struct hub *hub, struct panel_report *report)
{
	hub->owner.report(hub->owner.context, report);
}

void hub_configure(struct hub *hub, int64_t now)
{
	scene_set_time(hub->scene, now);
	scene_configure(hub->scene, &hub->settings->screens, &hub->settings->limits);
	hub->scene->light.options = hub->settings->light;
	menu_configure(hub->menu, &hub->settings->menu);
	hub_note_change(hub);
}

void hub_fit_panel(struct hub *hub)
{
	struct scene *scene = hub->scene;
	struct panel_report report;

	hub_report_panel(hub, &report);
	if (report.glass.width == scene->width && report.glass.height == scene->height)
		return;
	if (hub->connections)
		log_notice("the display is %dx%d; clients that are already connected keep using "
			   "%dx%d until they connect again",
			   report.glass.width, report.glass.height, scene->width, scene->height);
	scene_resize(scene, report.glass.width, report.glass.height);
	hub->menu->screen->width = scene->width;
	hub->menu->screen->height = scene->height;
	messages_fit_panel(&hub->messages);
	hub_note_change(hub);
}

int64_t hub_levels_wait_until(struct hub *hub)
{
	struct panel_report report;

	hub_choose_screen(hub, hub->scene->now);
	hub_report_panel(hub, &report);

	struct levels wanted = light_levels(&hub->scene->light, render_is_lit(hub->scene));
	int64_t allowed_at = wear_allowed_at(&report.wear, &wanted);
	return report.online && allowed_at > hub->scene->now ? allowed_at : 0;
}

void hub_set_time(struct hub *hub, int64_t now)
{
	hub->now = now;
	scene_set_time(hub->scene, now);
}

void hub_skip_boot_time(struct hub *hub)
{
	struct panel_report report;

	hub_report_panel(hub, &report);
	scene_set_time(hub->scene, report.ready_at);
}

void hub_remove_client(struct hub *hub, struct client *client, struct program *program, int64_t now)
{
	scene_set_time(hub->scene, now);
	client->notify = NULL;
	menu_remove_client(hub->menu, client);
	if (!programs_end(&hub->programs, program))
		client_destroy(client);
	hub_note_change(hub);
}

bool hub_make_room(struct hub *hub, struct error *error)
{
	int limit = hub->settings->limits.clients;

	while (hub->connections >= limit) {
		error_set(error, "Over the limit of %d clients (limits.clients)", limit);
		if (!hub->owner.evict(hub->owner.context, error->text))
			return false;
	}
	return true;
}

bool hub_buffers_are_scarce(const struct hub *hub)
{
	const struct limits *limits = &hub->settings->limits;
	int share = MAX(limits->total_memory / BUFFER_SHARE, BUFFERS_MIN + limits->line);

	return hub->buffered > (size_t)share;
}

/* The key goes to the first of these that wants it. */
static void deliver_key(struct hub *hub, const char *key)
{
	if (keys_offer_to_screen(hub->scene, key))
		return;
	if (navigation_press(hub->menu, key))
		return;
	if (keys_offer_to_clients(hub->scene, key))
		return;
	if (navigation_type(hub->menu, key))
		return;
	server_keys_press(hub->scene, &hub->settings->keys, key);
}

void hub_press(struct hub *hub, const char *key, int64_t now)
{
	struct scene *scene = hub->scene;

	if (!*key)
		return;
	log_debug("the key %s was pressed", key);
	scene_set_time(scene, now);
	scene_note_activity(scene);
	scene_update(scene);
	deliver_key(hub, key_names_resolve(hub->settings, scene, key));
	dirty_mark_turns(scene);
	hub_note_change(hub);
}

void hub_say_goodbye(struct hub *hub, int64_t now)
{
	struct scene *scene = hub->scene;
	bool is_lit = scene->options.exit_backlight == EXIT_BACKLIGHT_ON;

	scene_set_time(scene, now);
	scene_update(scene);
	if (scene->options.exit_backlight == EXIT_BACKLIGHT_KEEP)
		is_lit = render_is_lit(scene);
	server_screen_say_goodbye(scene, is_lit);
	dirty_mark_screen(scene->arbiter.shown);
}

bool hub_needs_frame(const struct hub *hub)
{
	return hub->scene->dirty.turns || hub->scene->dirty.picture;
}

int64_t hub_make_frame(struct hub *hub, int64_t now, struct canvas *canvas)
{
	struct scene *scene = hub->scene;

	scene_set_time(scene, now);
	int64_t expiry = messages_expire(&hub->messages, now);
	int64_t turn = scene_update(scene);
	if (scene->kept_screen_has_expired)
		messages_note_expired_screens(&hub->messages);
	scene->kept_screen_has_expired = false;
	if (scene->dirty.picture || now >= hub->picture_changes) {
		server_screen_refresh(scene);
		menu_screen_lay_out(hub->menu);
		hub->picture_changes = render_scene(scene, canvas);
		hub->compositions++;
	}
	dirty_clear(scene);
	return MIN(MIN(expiry, turn), hub->picture_changes);
}

void hub_choose_screen(struct hub *hub, int64_t now)
{
	if (!hub->scene->dirty.turns)
		return;
	scene_set_time(hub->scene, now);
	scene_update(hub->scene);
}

void hub_status(const struct hub *hub, struct status *status)
{
	status->settings = hub->settings;
	status->scene = hub->scene;
	status->compositions = hub->compositions;
	hub_report_panel(hub, &status->panel);
}
