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

enum { MALLOC_OVERHEAD = 16 };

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

bool client_charge(struct client *client, size_t size, struct error *error)
{
	struct scene *scene = client->scene;

	if (client->builtin)
		return true;
	if (client->memory + size > (size_t)scene->limits.client_memory)
		return fail(error,
			    "Over the limit of %d bytes of memory a client (limits.client_memory)",
			    scene->limits.client_memory);
	if (scene->memory + size > (size_t)scene->limits.total_memory)
		return fail(error,
			    "Over the limit of %d bytes of memory in all (limits.total_memory)",
			    scene->limits.total_memory);
	client->memory += size;
	scene->memory += size;
	return true;
}

void client_refund(struct client *client, size_t size)
{
	if (client->builtin)
		return;
	client->memory -= size;
	client->scene->memory -= size;
}

static size_t cost_of(size_t size)
{
	return sizeof(struct header) + size + MALLOC_OVERHEAD + INDEX_NODE_SIZE;
}

size_t client_cost_of_named(size_t size, const char *name)
{
	return cost_of(size + strlen(name) + 1);
}

void *client_allocate(struct client *client, size_t size, struct error *error)
{
	if (!client_charge(client, cost_of(size), error))
		return NULL;
	struct header *header = calloc(1, sizeof *header + size);
	if (!header) {
		client_refund(client, cost_of(size));
		return fail_null(error, "Out of memory");
	}
	header->charge = cost_of(size);
	return header + 1;
}

void client_free(struct client *client, void *memory)
{
	if (!memory)
		return;
	struct header *header = (struct header *)memory - 1;
	client_refund(client, header->charge);
	free(header);
}

void *client_allocate_named(struct client *client, size_t size, const char *name,
			    struct error *error)
{
	size_t name_size = strlen(name) + 1;
	void *object = client_allocate(client, size + name_size, error);

	if (object)
		*(const char **)object = memcpy((char *)object + size, name, name_size);
	return object;
}

void *client_add_named(struct client *client, struct index *index, size_t size, const char *name,
		       struct error *error)
{
	void *object = client_allocate_named(client, size, name, error);

	if (!object || index_add(index, object))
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
	reply_clean_event(line);
	client->notify(client->context, line, prompt);
	free(line);
}

void client_touch(const struct client *client)
{
	struct screen *shown = client->scene->arbiter.shown;

	if (shown && shown->client == client)
		screen_touch(shown);
}
