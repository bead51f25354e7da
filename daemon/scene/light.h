/* The panel's light and contrast: the settings, and what the user has asked for since. */
#pragma once

#include "daemon/base/setting.h"
#include "daemon/scene/options.h"
#include "daemon/text/levels.h"

/* The part of the [panel] section that a reload or the menu changes. Levels are in thousandths. */
struct light_options {
	int brightness, off_brightness;
	int contrast; /* -1 for the device's usual one */
	int colour;
	bool always_lit;
};

extern const struct setting light_settings[];

/* What "lcdmux backlight" asked for. It wins over the settings, and outlasts a reload. */
struct light_request {
	enum { LIGHT_AUTO, LIGHT_OFF, LIGHT_ON, LIGHT_DIMMED } kind;
	int brightness; /* if dimmed */
};

struct light {
	struct level_support support;
	struct light_options options;
	struct light_request request;
};

/* "auto", "off", "on" or a percentage. */
bool light_parse_request(struct light_request *request, const char *word);

/* The server's choice of on or off, given the configured one. Open leaves it to the clients. */
enum mode light_mode(const struct light *light, enum mode configured);

/* What the device is to be told while its backlight is on, or off. It has no outputs. */
struct levels light_levels(const struct light *light, bool is_on);
