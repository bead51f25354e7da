/* Keys of an LCDd.conf that several kinds of device read alike. */
#pragma once

#include "daemon/ini/translation.h"

enum { LCDD_DEFAULT_PORT = 0x378 };

/* Fallbacks for a pin: the key must be there, or the signal is not wired without it. */
enum { PIN_REQUIRED = -2, PIN_ABSENT = -1 };

/* A pin, a mask or an address. A wrong guess would drive the wrong pin, so a bad value is an error.
 */
int lcdd_keys_pin_number(struct translation *translation, const char *key, int fallback);

/* Whether Backlight= asks for a backlight that the connection switches. Call it once. */
bool lcdd_keys_has_backlight_pin(struct translation *translation);
