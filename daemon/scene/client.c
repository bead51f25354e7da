#include "daemon/scene/client.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/scene/keys.h"
#include "daemon/scene/scene.h"
#include "protocol/reply.h"

/* Stands before each allocation. */
struct header {
	alignas(max_align_t) size_t charge;
};

/* What malloc adds, and the node of an index. */
enum { OVERHEAD = 48 };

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

static void touch_counts(struct scene *scene)
{
	screen_touch(scene->server_screen);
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
	touch_counts(scene);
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
	for (void *glyph; (glyph = index_any(&client->glyphs));)
		client_remove_named(client, &client->glyphs, glyph);
	client_free(client, client->name);
	if (!client->builtin) {
		TAILQ_REMOVE(&client->scene->clients, client, link);
		client->scene->client_count--;
		touch_counts(client->scene);
	}
	free(client);
}

void *client_allocate(struct client *client, size_t size, struct error *error)
{
	struct scene *scene = client->scene;
	size_t charge = client->builtin ? 0 : sizeof(struct header) + size + OVERHEAD;

	if (charge && client->memory + charge > (size_t)scene->limits.client_memory)
		return fail_null(
			error,
			"Over the limit of %d bytes of memory a client (limits.client_memory)",
			scene->limits.client_memory);
	if (charge && scene->memory + charge > (size_t)scene->limits.total_memory)
		return fail_null(
			error, "Over the limit of %d bytes of memory in all (limits.total_memory)",
			scene->limits.total_memory);
	struct header *header = calloc(1, sizeof *header + size);
	if (!header)
		return fail_null(error, "Out of memory");
	header->charge = charge;
	client->memory += charge;
	scene->memory += charge;
	return header + 1;
}

void client_free(struct client *client, void *memory)
{
	if (!memory)
		return;
	struct header *header = (struct header *)memory - 1;
	client->memory -= header->charge;
	client->scene->memory -= header->charge;
	free(header);
}

void *client_add_named(struct client *client, struct index *index, size_t size, const char *name,
		       struct error *error)
{
	size_t name_size = strlen(name) + 1;
	void *object = client_allocate(client, size + name_size, error);

	if (!object)
		return NULL;
	*(const char **)object = memcpy((char *)object + size, name, name_size);
	if (index_add(index, object))
		return object;
	client_free(client, object);
	return fail_null(error, "Out of memory");
}

void client_remove_named(struct client *client, struct index *index, void *object)
{
	index_remove(index, object);
	client_free(client, object);
}

bool client_set_string(struct client *client, char **string, const char *value, struct error *error)
{
	size_t size = strlen(value) + 1;
	char *copy = client_allocate(client, size, error);

	if (!copy)
		return false;
	memcpy(copy, value, size);
	client_free(client, *string);
	*string = copy;
	return true;
}

void client_notify(const struct client *client, bool prompt, const char *format, ...)
{
	va_list arguments;
	char *line;

	if (!client->notify)
		return;
	va_start(arguments, format);
	int length = vasprintf(&line, format, arguments);
	va_end(arguments);
	if (length < 0)
		return;
	reply_disarm(line);
	client->notify(client->context, line, prompt);
	free(line);
}

void client_touch(const struct client *client)
{
	struct screen *shown = client->scene->arbiter.shown;

	if (shown && shown->client == client)
		screen_touch(shown);
}
