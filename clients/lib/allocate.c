#include "clients/lib/allocate.h"

#include <string.h>

#include "clients/lib/options.h"

static void *checked(void *memory)
{
	if (!memory)
		quit(EXIT_FAILURE, "out of memory");
	return memory;
}

void *allocate(size_t count, size_t size)
{
	return checked(calloc(MAX(count, 1), size));
}

char *allocate_text(const char *text)
{
	return checked(strdup(text));
}

void *allocate_one_more(void *array, int count, size_t size)
{
	char *longer = checked(reallocarray(array, (size_t)count + 1, size));

	memset(longer + (size_t)count * size, 0, size);
	return longer;
}
