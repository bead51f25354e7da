/* The whole pipeline, from bytes to the emulated glass, on a simulated clock and with no socket. */
#pragma once

#include "common/clock.h"
#include "daemon/backend/emulator.h"
#include "daemon/hd44780/driver.h"
#include "daemon/panel/glass.h"
#include "daemon/server/session.h"

#define TICK (125 * MILLISECOND)

enum { STAGE_PEERS = 4, STAGE_CONTROL = STAGE_PEERS - 1 };

struct stage {
	struct settings settings;
	struct profile profile;
	struct hub *hub;
	struct pin_port *port;
	struct module *module;
	struct driver *driver;
	uint64_t frames;
	struct canvas canvas;
	struct glass glass;
	struct session peers[STAGE_PEERS]; /* the last is on the control socket */
	int64_t now, next_change;
	char heard[2 * SESSION_QUEUE_FULL], picture[CANVAS_HEIGHT_MAX * GLASS_TEXT_MAX];
};

/* Reads a configuration file of either format. */
bool stage_load(const char *file, size_t size, struct settings *settings, struct profile *profile,
		struct error *error);

/* In all of these, a failure aborts. */
struct stage *stage_create(const char *file);
void stage_destroy(struct stage *stage);

/* Takes bytes from a peer. One that has ended is connected anew. */
void stage_feed(struct stage *stage, int peer, const char *bytes, size_t count);
void stage_hang_up(struct stage *stage, int peer);

/* What the peer was sent since the last call: replies, then waiting events. */
const char *stage_hear(struct stage *stage, int peer);

/* Lets time pass, composing only when the hub has asked for that, as the daemon does. */
void stage_wait(struct stage *stage, int64_t time);

/* Sends a canvas to the emulator, and reads the glass. */
void stage_show(struct stage *stage, const struct canvas *canvas);

/* Reads the glass, and returns its rows with a | between them. */
const char *stage_picture(struct stage *stage);
