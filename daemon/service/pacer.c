#include "daemon/service/pacer.h"

#include "daemon/scene/render/test_pattern.h"

/* Under a flood: the glass takes 200 ms to respond (LC1623, section 7), and a bus may be shared. */
#define FRAME_SPACING (20 * MILLISECOND)

static void frame(struct pacer *pacer)
{
	int64_t now = clock_now();
	uint64_t compositions = pacer->hub->compositions;
	int64_t next = hub_make_frame(pacer->hub, now, &pacer->canvas);

	if (pacer->test_pattern) {
		int64_t page_ends =
			pacer->began + test_pattern_draw(&pacer->canvas, pacer->canvas.width,
							 pacer->canvas.height, now - pacer->began);

		next = MIN(next, page_ends);
	}
	if (memcmp(&pacer->canvas, &pacer->submitted, sizeof pacer->canvas) != 0) {
		pacer->submitted = pacer->canvas;
		panel_submit(pacer->panel, &pacer->canvas);
	}
	if (pacer->hub->compositions != compositions)
		pacer->framed_at = clock_now();
	pacer->frame_is_requested = false;
	events_arm(pacer->timer, next == NEVER ? NEVER : next - now);
}

static void on_timer(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct pacer *pacer = context;

	frame(pacer);
	hub_note_change(pacer->hub);
}

void pacer_request_frame(struct pacer *pacer)
{
	if (!pacer->timer || pacer->frame_is_requested || !hub_needs_frame(pacer->hub))
		return;
	int64_t wait = pacer->framed_at + FRAME_SPACING - clock_now();

	pacer->frame_is_requested = true;
	/* An active event runs after those that are active already, and so after their commands. */
	if (wait > 0)
		events_arm(pacer->timer, wait);
	else
		event_active(pacer->timer, EV_TIMEOUT, 0);
}

bool pacer_init(struct pacer *pacer, struct event_base *base, struct hub *hub, struct panel *panel,
		bool test_pattern, struct error *error)
{
	*pacer = (struct pacer){
		.hub = hub,
		.panel = panel,
		.timer = evtimer_new(base, on_timer, pacer),
		.test_pattern = test_pattern,
		.began = clock_now(),
	};
	if (!pacer->timer)
		return fail(error, "out of memory");
	frame(pacer);
	return true;
}

void pacer_say_goodbye(struct pacer *pacer)
{
	pacer->test_pattern = false;
	hub_say_goodbye(pacer->hub, clock_now());
	frame(pacer);
}

void pacer_finish(struct pacer *pacer)
{
	events_free(pacer->timer);
	pacer->timer = NULL;
}
