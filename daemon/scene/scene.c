#include "daemon/scene/scene.h"

#include <stdlib.h>

#include "common/clock.h"

struct scene *scene_create(int width, int height, const struct scene_options *options,
			   const struct limits *limits, int64_t now, struct error *error)
{
	struct scene *scene = calloc(1, sizeof *scene);

	if (!scene)
		return fail_null(error, "out of memory");
	scene->width = width;
	scene->height = height;
	scene->now = scene->last_attention = now;
	TAILQ_INIT(&scene->clients);
	arbiter_init(&scene->arbiter);
	if (decoder_init(&scene->decoder, options->encoding, error))
		scene->server = client_create_builtin(scene, error);
	if (scene->server)
		scene->server_screen = screen_create(scene->server, "server", error);
	if (!scene->server_screen) {
		scene_destroy(scene);
		return NULL;
	}
	scene->server_screen->heartbeat = MODE_OFF;
	scene_configure(scene, options, limits);
	return scene;
}

void scene_destroy(struct scene *scene)
{
	if (!scene)
		return;
	while (!TAILQ_EMPTY(&scene->clients))
		client_destroy(TAILQ_FIRST(&scene->clients));
	client_destroy(scene->server);
	free(scene);
}

void scene_configure(struct scene *scene, const struct scene_options *options,
		     const struct limits *limits)
{
	scene->options = *options;
	scene->limits = *limits;
	screen_clear(scene->server_screen);
	arbiter_set_priority(scene->server_screen, options->server_screen == SERVER_SCREEN_ON
							   ? PRIORITY_INFO
							   : PRIORITY_HIDDEN);
	scene->needs_arbiter = scene->needs_picture = true;
}

void scene_set_time(struct scene *scene, int64_t now)
{
	if (now <= scene->now)
		return;
	arbiter_count_time(&scene->arbiter, now - scene->now);
	scene->now = now;
}

int64_t scene_tick(const struct scene *scene)
{
	return scene->options.tick * MILLISECOND;
}
