/* Buttons on GPIO lines. The kernel debounces them and reports their edges. */
#pragma once

#include "daemon/base/setting.h"
#include "daemon/input/source.h"

/* The [buttons] section. Times are in milliseconds. */
struct button_options {
	char key[512];
	char chip[64];
	enum { BIAS_PULL_UP, BIAS_PULL_DOWN, BIAS_OFF, BIAS_AS_IS } bias;
	bool active_low;
	int debounce, repeat_delay, repeat_interval;
};

extern const struct setting button_settings[];

struct buttons {
	struct source source;
	const struct button_options *options;
	int count;
	struct button {
		unsigned offset;
		char key[BINDING_WORD_MAX];
	} list[32];
	const struct button *held;
	struct event *repeat;
};

/* On a zeroed struct. With no key configured it does nothing. The options must outlive it. */
bool buttons_init(struct buttons *buttons, struct event_base *base,
		  const struct button_options *options, struct key_sink sink, struct error *error);
void buttons_finish(struct buttons *buttons);
