/* Tells the views when the glass may have changed. With nobody watching it costs nothing. */
#pragma once

#include <sys/queue.h>

#include "daemon/base/events.h"
#include "daemon/panel/panel.h"

/* Set the first two, and leave the rest zeroed. */
struct watcher {
	void (*changed)(void *context);
	void *context;
	bool added;
	LIST_ENTRY(watcher) link;
};

struct monitor {
	struct panel *panel;
	struct event *event;
	LIST_HEAD(, watcher) watchers;
};

bool monitor_init(struct monitor *monitor, struct event_base *base, struct panel *panel,
		  struct error *error);
void monitor_finish(struct monitor *monitor);

/* Either may be repeated. A watcher may remove itself when it is called. */
void monitor_add(struct monitor *monitor, struct watcher *watcher);
void monitor_remove(struct monitor *monitor, struct watcher *watcher);
