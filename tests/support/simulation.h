/* The whole pipeline, from bytes to the emulated glass, on a simulated clock and with no socket. */
#pragma once

#include "common/clock.h"
#include "daemon/backend/emulator.h"
#include "daemon/panel/glass.h"
#include "daemon/panel/hd44780/driver.h"
#include "daemon/server/session.h"

#define TICK (125 * MILLISECOND)

enum { SESSION_COUNT = 4, CONTROL_SESSION = SESSION_COUNT - 1 };

struct simulation {
	struct settings settings;
	struct profile profile;
	struct hub *hub;
	struct pin_port *port;
	struct module *module;
	struct driver *driver;
	uint64_t frames;
	struct canvas canvas;
	struct glass glass;
	struct session peers[SESSION_COUNT]; /* the last is on the control socket */
	size_t discarded; /* bytes of replies that simulation_feed() has thrown away */
	int64_t now, next_change;
	char received[2 * SESSION_QUEUE_FULL], picture[CANVAS_HEIGHT_MAX * GLASS_TEXT_MAX];
};

/* Reads a configuration file of either format. */
bool simulation_load(const char *file, size_t size, struct settings *settings,
		     struct profile *profile, struct error *error);

/* In all of these, a failure aborts. */
struct simulation *simulation_create(const char *file);
void simulation_destroy(struct simulation *simulation);

/* Takes bytes from a peer. One that has ended is connected anew. */
void simulation_feed(struct simulation *simulation, int peer, const char *bytes, size_t count);
void simulation_hang_up(struct simulation *simulation, int peer);

/* What the peer was sent since the last call: replies, then waiting events. */
const char *simulation_receive(struct simulation *simulation, int peer);

/* Lets time pass, composing only when the hub has asked for that, as the daemon does. */
void simulation_wait(struct simulation *simulation, int64_t time);

/* Sends a canvas to the emulator, and reads the glass. */
void simulation_show(struct simulation *simulation, const struct canvas *canvas);

/* Reads the glass, and returns its rows with a | between them. */
const char *simulation_picture(struct simulation *simulation);
