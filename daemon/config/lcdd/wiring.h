/* An LCDd.conf's ConnectionType and its pins, with LCDd's defaults and polarities. */
#pragma once

#include "daemon/ini/translation.h"

/* After the panel's geometry has been translated. */
void lcdd_wiring_translate(struct translation *translation);
