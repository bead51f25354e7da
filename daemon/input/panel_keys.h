/* The display's own keys: it gives their labels names, as the [keypad] section says. */
#pragma once

#include "daemon/base/setting.h"
#include "daemon/input/source.h"
#include "daemon/panel/keypad.h"

/* Times are in milliseconds. */
struct keypad_options {
	bool enabled;
	char key[1024];
	int repeat_delay, repeat_interval;
};

extern const struct setting keypad_settings[];

struct panel_keys {
	struct keypad keypad;
	const struct keypad_options *options;
	const char *usual_keys;
	struct key_sink sink;
	struct event *event; /* NULL while the keys are not in use */
};

/* On a zeroed struct. usual_keys is the profile's. It and the options must outlive this. */
bool panel_keys_init(struct panel_keys *keys, struct event_base *base,
		     const struct keypad_options *options, const char *usual_keys,
		     struct key_sink sink, struct error *error);

void panel_keys_finish(struct panel_keys *keys);

/* What the panel is to put keys in; NULL if the device has none, or they are turned off. */
struct keypad *panel_keys_keypad(struct panel_keys *keys);
