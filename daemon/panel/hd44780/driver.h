/* The display for an HD44780 behind any link: it plans each frame, sends it, and repairs. */
#pragma once

#include "daemon/panel/hd44780/link.h"

struct driver {
	struct display display;
	struct link *link;
	const struct profile *profile;
	struct address_map map;
	struct charset charset;
	struct costs costs; /* of the plan at hand */
	bool is_lit;
	bool has_picture; /* since the start */
	bool is_repairing;
	unsigned screen;	 /* of the last canvas */
	int postponed_repairs;	 /* see repair.h */
	int64_t link_busy_until; /* by the link's costs; kept only while keys are polled */
	bool last_sent_data;	 /* to any controller: they share RS */
	struct unit {
		struct image image;
		struct picture picture;
		struct slot_history history;
	} units[CONTROLLERS_MAX];

	/* For the report. The models are fed what is sent, unless the link has emulated ones. */
	struct controller models[CONTROLLERS_MAX];
	uint16_t recent[INTERNALS_RECENT]; /* a ring */
	uint64_t sent;
};

/* It takes the link, whether or not it succeeds. */
struct display *driver_open_display(struct link *link, const struct profile *profile,
				    struct error *error);
