#include "daemon/hd44780/link.h"

#include <stdlib.h>

void *link_allocate(size_t size, const struct link_ops *ops, struct error *error)
{
	struct link *link = calloc(1, size);

	if (!link)
		return fail_null(error, "out of memory");
	link->ops = ops;
	link->info = DEVICE_INFO_INITIAL;
	return link;
}

bool link_flush(struct link *link, struct error *error)
{
	link->ops->flush(link);
	if (link->failed)
		*error = link->error;
	return !link->failed;
}
