/* The few macros that every part uses. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/param.h> /* MIN and MAX */

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* Two arguments for a function: an array of these items, and their count. */
#define ARRAY_AND_COUNT(type, ...)                                                                 \
	(const type[]){ __VA_ARGS__ }, COUNT(((const type[]){ __VA_ARGS__ }))

#define CLAMP(value, low, high) MIN(MAX(value, low), high)
#define UNUSED __attribute__((unused))
#define PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
