/* Keys from a Linux input device: a keypad, a remote control, gpio-keys. */
#pragma once

#include "daemon/base/setting.h"
#include "daemon/input/source.h"

/* The [evdev] section. */
struct evdev_options {
	char device[256];
	char key[2048];
	bool grab;
};

extern const struct setting evdev_settings[];

struct evdev {
	struct source source;
	const struct evdev_options *options;
};

/* On a zeroed struct. With no device configured it does nothing. The options must outlive it. */
bool evdev_init(struct evdev *evdev, struct event_base *base, const struct evdev_options *options,
		struct key_sink sink, struct error *error);
void evdev_finish(struct evdev *evdev);
