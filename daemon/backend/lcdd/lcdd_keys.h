/* Keys of an LCDd.conf that several kinds of device read alike. */
#pragma once

#include "daemon/backend/lcdd/translation.h"

enum { LCDD_DEFAULT_PORT = 0x378 };

/* Fallbacks for a pin: the key must be there, or the signal is not wired without it. */
enum { PIN_REQUIRED = -2, PIN_ABSENT = -1 };

/* A pin, a mask or an address. A bad value is an error, as a guess could drive the wrong pin. */
int lcdd_keys_pin_number(struct translation *translation, const char *key, int fallback);

/* Whether Backlight= asks for a backlight that the connection switches. Call it once. */
bool lcdd_keys_has_backlight_pin(struct translation *translation);

/* For a device whose light can always be switched: without Backlight=, LCDd leaves it on. */
void lcdd_keys_backlight_switch(struct translation *translation);

/* These two set the setting of that name, with LCDd's default where the key is missing. */
void lcdd_keys_text(struct translation *translation, const char *key, const char *name,
		    const char *fallback);
void lcdd_keys_level(struct translation *translation, const char *key, const char *name,
		     int fallback);

/* Contrast=, Brightness= and OffBrightness=, with this driver's defaults. */
void lcdd_keys_levels(struct translation *translation, int contrast, int brightness,
		      int off_brightness);

/*
 * Speed=, where 0 means the device's usual one. allowed lists what LCDd's driver takes, and ends in
 * 0. It is NULL for a driver that takes any speed.
 */
void lcdd_keys_speed(struct translation *translation, const char *name, const int *allowed);

/* Gives the device's key with this label the name that stands in an LCDd.conf's key, if any. */
void lcdd_keys_name_key(struct translation *translation, const char *key, const char *label,
			const char *fallback);

/* The places of LCDd's keypad that a device has. They count from 1. */
struct lcdd_keypad {
	int direct;
	int first_x, last_x, last_y;
};

/* Keypad=, KeyDirect_N and KeyMatrix_X_Y. The labels are "N" and "X_Y". */
void lcdd_keys_keypad(struct translation *translation, struct lcdd_keypad keypad);
