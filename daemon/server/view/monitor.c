#include "daemon/server/view/monitor.h"

#include <sys/eventfd.h>

static void on_report(evutil_socket_t fd, short what UNUSED, void *context)
{
	struct monitor *monitor = context;
	eventfd_t count;

	eventfd_read(fd, &count);
	for (struct watcher *watcher = LIST_FIRST(&monitor->watchers), *next; watcher;
	     watcher = next) {
		next = LIST_NEXT(watcher, link);
		watcher->changed(watcher->context);
	}
}

bool monitor_init(struct monitor *monitor, struct event_base *base, struct panel *panel,
		  struct error *error)
{
	monitor->panel = panel;
	monitor->event =
		event_new(base, panel_report_fd(panel), EV_READ | EV_PERSIST, on_report, monitor);
	if (!monitor->event || event_add(monitor->event, NULL) < 0)
		return fail(error, "out of memory");
	return true;
}

void monitor_finish(struct monitor *monitor)
{
	events_free(monitor->event);
}

void monitor_add(struct monitor *monitor, struct watcher *watcher)
{
	if (watcher->added)
		return;
	watcher->added = true;
	LIST_INSERT_HEAD(&monitor->watchers, watcher, link);
	panel_set_watched(monitor->panel, true);
}

void monitor_remove(struct monitor *monitor, struct watcher *watcher)
{
	if (!watcher->added)
		return;
	watcher->added = false;
	LIST_REMOVE(watcher, link);
	panel_set_watched(monitor->panel, !LIST_EMPTY(&monitor->watchers));
}
