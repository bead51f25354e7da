#include "daemon/scene/account.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/scene/scene.h"

/* Stands before each allocation. */
struct header {
	alignas(max_align_t) size_t charge;
};

enum { MALLOC_OVERHEAD = 16 };

bool account_charge(struct client *client, size_t size, struct error *error)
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

void account_refund(struct client *client, size_t size)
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

size_t account_cost_of_named(size_t size, const char *name)
{
	return cost_of(size + strlen(name) + 1);
}

void *account_allocate(struct client *client, size_t size, struct error *error)
{
	if (!account_charge(client, cost_of(size), error))
		return NULL;
	struct header *header = calloc(1, sizeof *header + size);
	if (!header) {
		account_refund(client, cost_of(size));
		return fail_null(error, "Out of memory");
	}
	header->charge = cost_of(size);
	return header + 1;
}

void account_free(struct client *client, void *memory)
{
	if (!memory)
		return;
	struct header *header = (struct header *)memory - 1;
	account_refund(client, header->charge);
	free(header);
}

void *account_allocate_named(struct client *client, size_t size, const char *name,
			     struct error *error)
{
	size_t name_size = strlen(name) + 1;
	void *object = account_allocate(client, size + name_size, error);

	if (object)
		*(const char **)object = memcpy((char *)object + size, name, name_size);
	return object;
}

void *account_add_named(struct client *client, struct index *index, size_t size, const char *name,
			struct error *error)
{
	void *object = account_allocate_named(client, size, name, error);

	if (!object || index_add(index, object))
		return object;
	account_free(client, object);
	return fail_null(error, "Out of memory");
}

void account_remove_named(struct client *client, struct index *index, void *object)
{
	index_remove(index, object);
	account_free(client, object);
}

bool account_set_string(struct client *client, char **string, const char *value,
			struct error *error)
{
	size_t size = strlen(value) + 1;
	char *copy = account_allocate(client, size, error);

	if (!copy)
		return false;
	memcpy(copy, value, size);
	account_free(client, *string);
	*string = copy;
	return true;
}
