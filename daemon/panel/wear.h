/*
 * Rations the changes of level on a device that writes each to EEPROM, whatever causes them. Such
 * memory is good for 100,000 writes (ATmega8 datasheet), which this rate spreads over two years.
 */
#pragma once

#include "common/clock.h"
#include "daemon/text/levels.h"

/* Starts out zeroed, with a whole burst in hand. */
struct wear {
	int64_t paid_off_at; /* when the changes so far will have been earned back */
};

/* Whether going from one to the other writes the EEPROM. */
bool wear_is_caused(const struct levels *before, const struct levels *after);

/* When these levels may next be set. The last change in hand is kept for turning the light on. */
int64_t wear_allowed_at(const struct wear *wear, const struct levels *levels);

void wear_count(struct wear *wear, int64_t now);
