/*
 * Decides when to make a frame. There is no tick. The pacer has one timer and three states:
 *
 *   idle       nothing will change by itself, and the timer is not set.
 *   waiting    the timer is set for the next change that the hub foresees: a scroll step, the end
 *              of a turn, an expiry.
 *   requested  a command or a key has changed the scene. The timer fires once the commands at hand
 *              have run or, if a frame was just made, after a short pause. Later requests join it.
 *
 * Each frame leads back to idle or waiting. The panel gets its canvas only if that has changed.
 */
#pragma once

#include "daemon/base/events.h"
#include "daemon/server/hub.h"

struct pacer {
	struct hub *hub;
	struct panel *panel;
	struct event *timer;
	bool test_pattern;
	bool frame_is_requested;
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
