/*
 * Counts the work that the code does, without a clock: its loads from memory and the bytes that it
 * allocates. It needs a build with clang's -fsanitize=address -fsanitize-coverage=trace-loads, and
 * otherwise reads zero.
 */
#pragma once

#include "common/macros.h"

struct meter {
	uint64_t loads, allocated;
};

/* What has been counted since the last call. */
struct meter meter_take(void);

/* Nothing counts while it is paused. */
void meter_pause(bool paused);
