/* The values that need no section: the readings of sysinfo. */
#pragma once

#include "clients/lib/readings.h"
#include "common/error.h"

enum { BUILT_IN_TEXT_MAX = 80 };

/* What a rate is worked out from. It starts out zeroed. */
struct built_in_state {
	struct sample sample;
	struct network network;
	int64_t network_found_at;
};

struct built_in {
	const char *name;
	int every_seconds;

	/* The text is exact, for conditions and bars. This is how a row shows it. */
	enum {
		SHOWN_AS_READ,
		SHOWN_WHOLE,
		SHOWN_IN_TENTHS,
		SHOWN_IN_HUNDREDTHS,
		SHOWN_AS_AMOUNT
	} style;

	bool (*read)(char text[BUILT_IN_TEXT_MAX], struct built_in_state *state,
		     struct error *error);

	/* Whether the next reading needs a thread. NULL if none does. */
	bool (*may_block)(const struct built_in_state *state);
};

enum { BUILT_INS = 11 };
extern const struct built_in built_ins[BUILT_INS];

/* In any letter case. NULL if there is none. */
const struct built_in *built_in_find(const char *name);
