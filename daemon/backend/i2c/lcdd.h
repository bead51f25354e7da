/* LCDd's connection type for an I2C backpack, with its default bits and polarity. */
#pragma once

#include "daemon/backend/lcdd/translation.h"

extern const char *const i2c_lcdd_connections[];

void i2c_lcdd_translate(struct translation *translation, int connection);
