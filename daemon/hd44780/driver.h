/* Shows canvases on the module behind one backend, and repairs it. It blocks for the bus. */
#pragma once

#include "daemon/emulator/controller.h"
#include "daemon/hd44780/pins.h"
#include "daemon/panel/glyphs.h"

enum { RECENT_INSTRUCTIONS = 48 };

/* What the views and the status are made from. */
struct driver_report {
	/* The emulator's own, or for hardware a model fed with what was sent. */
	struct controller controllers[CONTROLLERS_MAX];
	bool backlight;
	uint32_t outputs;
	uint64_t frames, writes, repairs, violations;
	struct instruction recent[RECENT_INSTRUCTIONS]; /* a ring; writes tells the next place */
};

struct driver {
	struct profile profile;
	struct layout layout;
	struct bus bus;
	bool busy_flag_broken;
	struct unit {
		struct image image;
		struct picture picture;
		struct slot_history history;
	} units[CONTROLLERS_MAX];
	struct driver_report report;
};

void driver_init(struct driver *driver, const struct profile *profile);

/* Starts the module from any state, and clears it. The backend stays the caller's. */
bool driver_start(struct driver *driver, struct backend *backend, struct error *error);

/* After a failure of either of these, start again. */
bool driver_show(struct driver *driver, const struct canvas *canvas, struct error *error);

/* Restores the canvas last shown, without clearing or blanking. */
bool driver_repair(struct driver *driver, struct error *error);
