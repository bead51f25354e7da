#include "daemon/scene/client.h"

#include <stdlib.h>

#include "daemon/scene/account.h"
#include "daemon/scene/keys.h"
#include "daemon/scene/scene.h"

struct client *client_create_builtin(struct scene *scene, struct error *error)
{
	struct client *client = calloc(1, sizeof *client);

	if (!client)
		return fail_null(error, "Out of memory");
	client->scene = scene;
	client->builtin = true;
	TAILQ_INIT(&client->screens);
	return client;
}

struct client *client_create(struct scene *scene, struct error *error)
{
	struct client *client = client_create_builtin(scene, error);

	if (!client)
		return NULL;
	client->builtin = false;
	client->serial = ++scene->last_serial;
	TAILQ_INSERT_TAIL(&scene->clients, client, link);
	scene->client_count++;
	scene->had_clients = true;
	dirty_mark_screen(scene->server_screen);
	return client;
}

void client_destroy(struct client *client)
{
	if (!client)
		return;
	client->notify = NULL;
	while (!TAILQ_EMPTY(&client->screens))
		screen_destroy(TAILQ_FIRST(&client->screens));
	keys_release_all(client);
	while (client->glyphs.count)
		account_remove_named(client, &client->glyphs, index_any(&client->glyphs));
	account_free(client, client->name);
	if (!client->builtin) {
		TAILQ_REMOVE(&client->scene->clients, client, link);
		client->scene->client_count--;
		dirty_mark_screen(client->scene->server_screen);
	}
	free(client);
}
