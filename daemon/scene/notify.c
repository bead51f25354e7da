#include "daemon/scene/notify.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "protocol/reply.h"

void notify_client(const struct client *client, bool urgent, const char *format, ...)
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
	client->notify(client->context, line, urgent);
	free(line);
}
