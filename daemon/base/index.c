#include "daemon/base/index.h"

#include <search.h>
#include <string.h>

static int compare_names(const void *a, const void *b)
{
	return strcmp(*(const char *const *)a, *(const char *const *)b);
}

void *index_find(const struct index *index, const char *name)
{
	void **node = tfind(&name, &index->root, compare_names);

	return node ? *node : NULL;
}

bool index_add(struct index *index, void *object)
{
	if (!tsearch(object, &index->root, compare_names))
		return false;
	index->count++;
	return true;
}

void index_replace(struct index *index, void *object)
{
	void **node = tfind(object, &index->root, compare_names);

	*node = object;
}

void index_remove(struct index *index, void *object)
{
	tdelete(object, &index->root, compare_names);
	index->count--;
}

void *index_any(const struct index *index)
{
	/* POSIX makes the first field of a node a pointer to its object. */
	return index->root ? *(void **)index->root : NULL;
}
