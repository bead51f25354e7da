/* The file that holds one kept message. docs/architecture.md describes its format. */
#pragma once

#include <stdio.h>

#include "daemon/server/messages/messages.h"

/* boot names this run of the machine, outside which the message's times mean nothing. */
void message_file_write(FILE *file, const struct message *message, const char *boot);

enum message_file_result {
	MESSAGE_RESTORED,
	MESSAGE_OUTDATED, /* it has expired, or is from before a reboot */
	MESSAGE_REFUSED,  /* it is damaged, or over a limit; the error says which */
	MESSAGE_TOO_NEW,  /* a later release wrote it */
};

/* Adds the message to the others, whole or not at all. */
enum message_file_result message_file_read(FILE *file, struct messages *messages, const char *boot,
					   struct error *error);
