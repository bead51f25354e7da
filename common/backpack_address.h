/* The I2C addresses of the usual backpack's chip, a PCF8574 or a PCF8574A. */
#pragma once

#include <stdbool.h>

/* Backpacks are sold with no address pin bridged, which gives these. */
enum { BACKPACK_ADDRESS_USUAL = 0x27, BACKPACK_ADDRESS_USUAL_A = 0x3f };

static inline bool backpack_address_is_possible(int address)
{
	return (address >= 0x20 && address <= 0x27) || (address >= 0x38 && address <= 0x3f);
}
