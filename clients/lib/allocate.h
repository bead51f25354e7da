/* Memory for the command. It is a small program, so it ends where there is none. */
#pragma once

#include <stdlib.h>

/* Zeroed. */
void *allocate(size_t count, size_t size);

char *allocate_text(const char *text);

/* Makes an array one longer, with the new item zeroed, and returns the array. */
void *allocate_one_more(void *array, int count, size_t size);

/* Adds an item to an array that has a count, and gives that item's address. */
#define ALLOCATE_APPEND(array, count)                                                              \
	((array) = allocate_one_more(array, count, sizeof *(array)), &(array)[(count)++])
