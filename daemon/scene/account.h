/* The memory that a client is charged for, within its own limit and the one for all clients. */
#pragma once

#include "daemon/scene/client.h"

/* Zeroed memory that is charged to the client, until account_free(), which allows NULL. */
void *account_allocate(struct client *client, size_t size, struct error *error);
void account_free(struct client *client, void *memory);

/* For memory that is held elsewhere on the client's behalf. */
bool account_charge(struct client *client, size_t size, struct error *error);
void account_refund(struct client *client, size_t size);

/* What account_add_named() charges for an object of that size. */
size_t account_cost_of_named(size_t size, const char *name);

/* Like account_allocate(), for an object whose first member is its name, which is copied. */
void *account_allocate_named(struct client *client, size_t size, const char *name,
			     struct error *error);

/* The same, and it joins the index. */
void *account_add_named(struct client *client, struct index *index, size_t size, const char *name,
			struct error *error);
void account_remove_named(struct client *client, struct index *index, void *object);

/* Replaces a string that the client owns. On failure the old one stays. */
bool account_set_string(struct client *client, char **string, const char *value,
			struct error *error);
