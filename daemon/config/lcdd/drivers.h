/* The Driver= lines of an LCDd.conf, and each driver's section. */
#pragma once

#include "daemon/backend/lcdd/translation.h"

/* from_flags is what -d gave, NULL-terminated; if there are any, they replace the file's. */
void lcdd_drivers_translate(struct translation *translation, const char *const *from_flags);
