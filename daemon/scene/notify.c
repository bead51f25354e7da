#include "daemon/scene/notify.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "protocol/reply.h"

void notify_client(const struct client *client, bool urgent, const char *format, ...)
{
	va_list arguments;

	if (!client->notify)
		return;

	/* vasprintf() would grow its buffer step by step, to four times the length of a long id. */
	va_start(arguments, format);
	size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
	va_end(arguments);

	char *line = malloc(size);
	if (!line)
		return;
	va_start(arguments, format);
	vsnprintf(line, size, format, arguments);
	va_end(arguments);
	reply_clean_event(line);
	client->notify(client->context, line, urgent);
	free(line);
}
