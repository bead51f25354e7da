/* The [hd44780] section of an LCDd.conf. */
#pragma once

#include "daemon/backend/lcdd/translation.h"

void lcdd_hd44780_translate(struct translation *translation);
