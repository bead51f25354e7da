/* A display: something that shows canvases. Only the panel thread calls it, and it may block. */
#pragma once

#include "common/clock.h"
#include "daemon/base/device.h"
#include "daemon/panel/glass.h"
#include "daemon/panel/keypad.h"

/* What the panel needs to know of a device. The layer that opens it fills this in. */
struct device_info {
	char path[DEVICE_PATH_MAX]; /* the node that it opened, if any */
	int fd;	      /* hangs up when it is pulled out, and is readable when keys come; or -1 */
	bool is_slow; /* a redraw may take seconds, as on a serial line */
	int64_t ready_at;	     /* it hears nothing before that time */
	int64_t frame_interval;	     /* the least time from one frame or repair to the next */
	int64_t keep_alive_interval; /* the most time without a write; 0 if it needs none */
	struct key_polling key_polling;
	char silence_advice[200]; /* for the log, if its controller does not answer */
};

#define DEVICE_INFO_INITIAL ((struct device_info){ .fd = -1 })

struct display_counts {
	uint64_t writes, repairs, violations;
};

enum {
	INTERNALS_DDRAM = 128,
	INTERNALS_CGRAM = 64,
	INTERNALS_RECENT = 48,
	INTERNALS_TEXT_MAX = 48
};

/* For the page's "inside the controller". A display that has nothing to show leaves it zeroed. */
struct internals {
	int controller_count;
	struct controller_memory {
		int lines, line_length;
		uint8_t ddram[INTERNALS_DDRAM], cgram[INTERNALS_CGRAM];
	} controllers[CONTROLLERS_MAX];
	int recent_count;
	uint16_t recent[INTERNALS_RECENT]; /* what was last sent, oldest first, in its own code */
	void (*describe)(uint16_t code, char text[INTERNALS_TEXT_MAX]);
};

/* Whether the controller behind a device can be read back. */
enum answer { ANSWER_UNKNOWN, ANSWER_YES, ANSWER_NO };

/* Each display's own struct begins with this. */
struct display {
	const struct display_ops *ops;
	struct device_info info;
	struct display_counts counts; /* the panel carries them over when it opens a device again */
	enum answer answer;	      /* as of the last start or repair */
	struct keypad *keypad;	      /* set by the panel after a start, if keys are wanted */
};

/* After a failure the panel closes the display, or else starts it again. */
struct display_ops {
	/* From any state to a known one. The levels are set next, and then a canvas is shown. */
	bool (*start)(struct display *display, struct error *error);

	bool (*show)(struct display *display, const struct canvas *canvas, struct error *error);

	/* Restores the canvas last shown, without clearing it. The levels are set just before. */
	bool (*repair)(struct display *display, struct error *error);

	/* Only with a keep_alive_interval. Writes one cell again. */
	bool (*keep_alive)(struct display *display, struct error *error);

	/* Optional. which has a bit for each level to send, such as LEVELS_CONTRAST. */
	bool (*set_levels)(struct display *display, const struct levels *levels, unsigned which,
			   struct error *error);

	/* Optional. Gives display->keypad what has come, without waiting for a key. */
	bool (*take_keys)(struct display *display, struct error *error);

	/* The panel adds the levels to the glass. */
	void (*report)(const struct display *display, struct glass *glass,
		       struct internals *internals);

	void (*close)(struct display *display);
};

/* Opens the device that a backend's options name. The options and the profile outlive it. */
typedef struct display *display_opener(const void *options, const struct profile *profile,
				       struct error *error);

/*
 * Comes before each opening, until it has given the profile a size.
 * It fails only if the device cannot be reached.
 */
typedef bool display_measurer(const void *options, struct profile *profile, struct error *error);

/* NULL is allowed. */
static inline void display_close(struct display *display)
{
	if (display)
		display->ops->close(display);
}
