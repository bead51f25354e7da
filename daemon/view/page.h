/* The panel in a browser: a page, a stream of its state, and its keys. Loopback only. */
#pragma once

#include "daemon/server/hub.h"
#include "daemon/view/monitor.h"

struct preview;

struct preview *preview_create(struct event_base *base, struct hub *hub, struct monitor *monitor,
			       struct error *error);

/* NULL is allowed in both. */
void preview_destroy(struct preview *preview);
void preview_scene_changed(struct preview *preview);
