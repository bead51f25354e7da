#include "daemon/scene/dirty.h"

#include "daemon/scene/scene.h"

void dirty_mark_turns(struct scene *scene)
{
	scene->dirty.turns = true;
}

void dirty_mark_picture(struct scene *scene)
{
	scene->dirty.picture = true;
}

void dirty_mark_screen(const struct screen *screen)
{
	struct scene *scene = screen->client->scene;

	if (scene->arbiter.shown == screen)
		dirty_mark_picture(scene);
}

void dirty_mark_client(const struct client *client)
{
	const struct screen *shown = client->scene->arbiter.shown;

	if (shown && shown->client == client)
		dirty_mark_picture(client->scene);
}

void dirty_clear(struct scene *scene)
{
	scene->dirty = (struct dirty){ 0 };
}
