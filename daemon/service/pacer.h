/* Decides when to compose. There is no tick: one timer is set, for the next change. */
#pragma once

#include "daemon/base/events.h"
#include "daemon/server/hub.h"

struct pacer {
	struct hub *hub;
	struct panel *panel;
	struct event *timer;
	bool test_pattern;
	bool frame_is_due; /* for a change, rather than for the clock */
	int64_t began, framed_at;
	struct canvas canvas, submitted;
};

/* Composes the first frame. With test_pattern, that shows in the place of any screen. */
bool pacer_init(struct pacer *pacer, struct event_base *base, struct hub *hub, struct panel *panel,
		bool test_pattern, struct error *error);
void pacer_finish(struct pacer *pacer);

/* Something in the hub may have changed. */
void pacer_request_frame(struct pacer *pacer);

void pacer_say_goodbye(struct pacer *pacer);
