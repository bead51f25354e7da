/* Turns a picture into commands for one screen. */
#pragma once

#include "clients/lib/channel.h"
#include "clients/run/virtual_lcd.h"

/* The real panel, as the daemon describes it. */
struct panel_facts {
	struct profile profile; /* its ROM is the one in which the program's codes are read */
	bool has_that_rom, takes_raw_bytes;
	int address;	 /* -1 if it is not on I2C */
	uint64_t device; /* the number of its bus's node, or 0 */
};

/* From the greeting, and the reply to "panel". It assumes the usual for what that lacks. */
void mirror_read_facts(struct panel_facts *facts, const struct channel *channel);

/* It starts out zeroed, and again for each connection. */
struct mirror {
	bool is_blank;
	char *last_sent; /* free it at the end */
};

/* Queues nothing, and returns false, if the picture looks like the last. */
bool mirror_show(struct mirror *mirror, struct channel *channel, const struct panel_facts *facts,
		 const struct virtual_lcd_picture *picture, const char *name, const char *priority);
