/*
 * Cuts what a serial device sends into frames, such as key reports. It does no I/O.
 *
 * Most devices have no checksum, so noise can look like a key. Their frames therefore wait for a
 * moment, and are dropped if rubbish follows. A frame of one byte is also dropped after rubbish.
 */
#pragma once

#include "common/clock.h"
#include "common/macros.h"

enum { FRAME_BYTES_MAX = 26, SHORT_FRAME_MAX = 4, WAITING_FRAMES_MAX = 32 };

/* What measure() gives, apart from the length of a whole frame. */
enum { FRAME_UNFINISHED = 0, FRAME_RUBBISH = -1 };

struct serial_input;

/* How one kind of device talks. */
struct serial_dialect {
	/* The frame that these bytes begin with. There is at least one byte. */
	int (*measure)(const uint8_t *bytes, int count);
	void (*take)(struct serial_input *input, const uint8_t *frame, int64_t came_at);
	bool is_trusted; /* as with a checksum; else no frame is over SHORT_FRAME_MAX bytes */
};

/* Whoever wants to know of noise on the line, and of when serial_input_advance() is next due. */
struct serial_listener {
	void (*on_rubbish)(void *context);
	void (*on_deadline)(void *context, int64_t deadline);
	void *context; /* NULL while there is none */
};

/* Set the first three, and leave the rest zeroed. */
struct serial_input {
	const struct serial_dialect *dialect; /* NULL for a device that says nothing */
	struct serial_listener listener;
	void *context; /* for take() */

	uint8_t bytes[FRAME_BYTES_MAX]; /* of a frame that is not whole yet */
	int count;
	int64_t last_byte_at, distrusted_until;

	struct waiting_frame {
		uint8_t bytes[SHORT_FRAME_MAX];
		int64_t came_at;
	} waiting[WAITING_FRAMES_MAX];
	int waiting_count;
};

void serial_input_add(struct serial_input *input, const uint8_t *bytes, int count, int64_t now);

/* Hands on the frames that have waited long enough, and gives up one that was never finished. */
void serial_input_advance(struct serial_input *input, int64_t now);

/* When serial_input_advance() next has something to do, or NEVER. */
int64_t serial_input_deadline(const struct serial_input *input);
