/* The keys of an LCDd.conf that the translation did not take. */
#pragma once

#include "daemon/backend/lcdd/translation.h"

/*
 * Keys that LCDd knows, but ignores for this panel too, are listed in one notice. Any other gets a
 * warning, with the key that was probably meant.
 */
void leftovers_report(const struct translation *translation);

/* An entry of the present section that seems to mean this pin's key, as EN does pin_EN; or NULL. */
const struct entry *leftovers_find_misnamed_pin(const struct translation *translation,
						const char *key);
