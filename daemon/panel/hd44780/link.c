#include "daemon/panel/hd44780/link.h"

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
	return sticky_error_check(&link->failure, error);
}

bool link_can_carry(const struct link *link, uint8_t command)
{
	if (command >= OP_CGRAM)
		return true;
	if (command & OP_FUNCTION)
		return !(link->lacks & LACKS_FUNCTION_SET);
	if (command & OP_SHIFT)
		return !(link->lacks & LACKS_SHIFT);
	if (command & OP_CONTROL)
		return true;
	if (command & OP_ENTRY)
		return !(link->lacks & LACKS_ENTRY_MODE);
	if (command & OP_HOME)
		return !(link->lacks & LACKS_HOME);
	return true;
}
