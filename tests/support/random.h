/* Seeded numbers that are the same on every machine. */
#pragma once

#include <stdint.h>

#include "common/macros.h"

/* Knuth's MMIX generator. Any state is a good seed. */
static inline int random_below(uint64_t *state, int limit)
{
	*state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
	return (int)((*state >> 33) % (unsigned)limit);
}

#define RANDOM_OF(state, array) ((array)[random_below(state, COUNT(array))])
