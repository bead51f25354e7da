/* Finds objects by name. An object's first member is its name, a const char *. */
#pragma once

#include "common/macros.h"

enum { INDEX_NODE_SIZE = 32 }; /* what the C library allocates for each object */

/* Starts out zeroed. */
struct index {
	void *root;
	int count;
};

void *index_find(const struct index *index, const char *name);

/* The name must be new. Fails only for lack of memory. */
bool index_add(struct index *index, void *object);

/* Puts the object in the place of the one of the same name, which must exist. */
void index_replace(struct index *index, void *object);

void index_remove(struct index *index, void *object);

/* Some object or NULL, for emptying an index. */
void *index_any(const struct index *index);
