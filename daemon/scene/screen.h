/* A screen: a page of widgets that takes its turn on the panel. */
#pragma once

#include "daemon/scene/options.h"
#include "daemon/scene/widget.h"
#include "daemon/text/canvas.h"
#include "protocol/priority.h"

/* So that no time on a screen's clock overflows: nearly a year of the usual ticks. */
enum { SCREEN_TICKS_MAX = 250000000 };

struct backlight {
	enum mode mode;
	enum effect { EFFECT_NONE, EFFECT_BLINK, EFFECT_FLASH } effect;
};

struct screen {
	const char *id;
	struct client *client;
	TAILQ_ENTRY(screen) in_client, in_class;
	unsigned serial;
	char *name; /* or NULL */
	int width, height;

	enum priority priority; /* these two are changed through the arbiter */
	bool hidden_by_user;	/* in the server's menu, whatever the client says */
	int duration;		/* ticks; 0 for the configured time */
	int64_t clock;	 /* runs only while it shows, so an animation goes on where it stopped */
	int64_t expires; /* on the screen's own clock, or NEVER */
	int scrolled_to; /* the top row as chosen with the keys, or -1 */
	int64_t paging_began; /* in ticks of its clock: when it became taller than the panel */

	/* The arbiter's own. */
	uint64_t ticket;
	uint64_t message_number; /* of the kept message that it is a part of; else 0 */
	int64_t turn_used;
	int64_t waiting_since; /* on its class's clock: when it joined, or its last turn ended */

	enum mode heartbeat;
	struct backlight backlight;
	enum cursor cursor;
	int cursor_x, cursor_y; /* from 1 */

	struct widget_list widgets; /* those in no frame, in drawing order */
	struct index widget_index, keys;
};

struct screen *screen_create(struct client *client, const char *id, struct error *error);
void screen_destroy(struct screen *screen);

/* Removes its widgets. */
void screen_clear(struct screen *screen);

/* One that becomes taller than the panel starts at its top. */
void screen_set_height(struct screen *screen, int height);

/* The row at the top of the panel, from 0, if the screen is taller than the panel. */
struct motion screen_paging(const struct screen *screen);

/* The row that the keys have scrolled to, as far as the screen's height now allows, or -1. */
int screen_scrolled_row(const struct screen *screen);
