/* LCDd's connection types for GPIO lines, with its default pins. */
#pragma once

#include "daemon/backend/lcdd/translation.h"

extern const char *const gpio_lcdd_connections[];

void gpio_lcdd_translate(struct translation *translation, int connection);
