/* The [hd44780] section of an LCDd.conf. */
#pragma once

#include "daemon/ini/translation.h"

void lcdd_hd44780_translate(struct translation *translation);
