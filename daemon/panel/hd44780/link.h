/* A link: whatever carries instructions to an HD44780, and keeps its execution times. */
#pragma once

#include "daemon/panel/emulator/controller.h"
#include "daemon/panel/hd44780/plan.h"
#include "daemon/panel/hd44780/resync.h"

enum {
	LACKS_HOME = 1 << 0,
	LACKS_SHIFT = 1 << 1,
	LACKS_ENTRY_MODE = 1 << 2,
	LACKS_FUNCTION_SET = 1 << 3, /* the device sets up its controller by itself */
};

/* Each link's own struct begins with this. Use link_allocate(). */
struct link {
	const struct link_ops *ops;
	struct device_info info;
	bool eight_bit; /* the width of the controller's own bus */
	bool can_read;
	unsigned lacks;			  /* the instructions that it cannot carry */
	struct code_range unusable_codes; /* the data bytes that it cannot carry */

	bool has_slow_addresses;  /* slower than a row, so the next one is set early */
	bool resyncs_by_commands; /* its firmware makes the strobes, and may have lost a byte */

	/* The driver's: the nibbles are believed to be aligned, so the busy flag can be read. */
	bool is_aligned;

	/* The link's: the busy flag has stayed up for too long. The driver clears this. */
	bool busy_flag_timed_out;

	/* After a failure the link does nothing more, and link_flush() tells of it. */
	struct sticky_error failure;
};

/* What a link is given may wait in a queue until flush(). */
struct link_ops {
	/* Optional. Readies the device, which may have lost its power, and waits so long. */
	void (*prepare)(struct link *link, int wait);

	/* Optional. Sets the bus's width and aligns the nibbles, which may damage a byte. */
	void (*resync)(struct link *link, int controller, enum resync_depth depth);

	void (*send)(struct link *link, int controller, struct instruction instruction);

	/* Only if can_read. A data byte, or else the busy flag and the address counter. */
	uint8_t (*read)(struct link *link, int controller, bool data);

	/* Optional. Sets the address counter, and says whether it reads back the same. */
	enum answer (*check_answer)(struct link *link, int controller);

	void (*flush)(struct link *link);
	struct costs (*costs)(const struct link *link);

	/* Both optional; see struct display_ops. */
	void (*set_levels)(struct link *link, const struct levels *levels, unsigned which);
	void (*take_keys)(struct link *link, struct keypad *keypad);

	/* Optional. Copies emulated controllers, and returns their timing violations. */
	unsigned (*inspect)(const struct link *link,
			    struct controller controllers[CONTROLLERS_MAX]);

	void (*close)(struct link *link);
};

/* Allocates size zeroed bytes that begin with a struct link. */
void *link_allocate(size_t size, const struct link_ops *ops, struct error *error);

/* Sends what waits, and says whether all has gone well since the driver's start. */
bool link_flush(struct link *link, struct error *error);

bool link_can_carry(const struct link *link, uint8_t command);
