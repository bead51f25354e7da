#include "daemon/view/page_stream.h"

#include <event2/bufferevent.h>

#include "daemon/view/palette.h"
#include "daemon/view/snapshot.h"

#define SPACING (40 * MILLISECOND)
#define SLOW_VIEWER_RETRY SECOND
enum { STATUS_BYTES_MAX = 32 * 1024, VIEWER_SECONDS = 86400 };

bool stream_allows_keys(const struct hub *hub)
{
	return settings_allow_web_keys(hub->settings->web.keys, hub->settings->panel.backend);
}

static void json_look(struct json *json, const struct profile *profile, bool backlight)
{
	struct palette palette = palette_of(profile, backlight);

	json_open(json, "look", '{');
	json_number(json, "dot_width", profile->dots.width);
	json_number(json, "dot_height", profile->dots.height);
	json_number(json, "dot_gap", profile->dots.gap);
	json_number(json, "cell_gap", profile->dots.cell_gap);
	json_number(json, "ground", palette.ground);
	json_number(json, "unlit_dot", palette.unlit_dot);
	json_number(json, "lit_dot", palette.lit_dot);
	json_close(json, '}');
}

/* A button sends the menu's name for its key or, where the menu has none, the usual one. */
static void json_keys(struct json *json, const struct hub *hub)
{
	static const char *const usual[MENU_KEYS] = { "Escape", "Enter", "Up",
						      "Down",	"Left",	 "Right" };

	if (!stream_allows_keys(hub)) {
		json_string(json, "keys", NULL);
		return;
	}
	json_open(json, "keys", '{');
	for (int key = 0; key < MENU_KEYS; key++)
		json_string(json, usual[key],
			    *menu_key_name(hub->menu, key) ? menu_key_name(hub->menu, key)
							   : usual[key]);
	json_close(json, '}');
}

static void write_state(struct evbuffer *out, struct hub *hub)
{
	struct json json = { .out = out };
	struct status status;
	struct glass glass;

	hub_status(hub, clock_now(), &status);
	glass_read(&glass, hub->profile, status.panel.driver.controllers,
		   status.panel.driver.backlight);
	evbuffer_add_printf(out, "retry: 1000\ndata: ");
	json_open(&json, NULL, '{');
	snapshot_json(&json, "glass", &glass);
	json_look(&json, hub->profile, glass.backlight);
	json_keys(&json, hub);
	status_json(&json, "status", &status, evbuffer_get_length(out) + STATUS_BYTES_MAX);
	status_json_internals(&json, "internals", &status);
	json_close(&json, '}');
	evbuffer_add_printf(out, "\n\n");
}

static bool is_still_sending(struct evhttp_request *request)
{
	struct bufferevent *socket =
		evhttp_connection_get_bufferevent(evhttp_request_get_connection(request));

	return evbuffer_get_length(bufferevent_get_output(socket));
}

/* A viewer that has not taken the last state is passed over, and later gets the newest. */
static void on_timer(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct stream *stream = context;
	struct evbuffer *chunk = evbuffer_new();

	if (!chunk)
		return;
	stream->sent_at = clock_now();
	write_state(chunk, stream->hub);
	bool changed = events_remember(stream->last_state, chunk);
	for (struct viewer *viewer = stream->viewers; viewer < stream->viewers + VIEWERS_MAX;
	     viewer++) {
		if (!viewer->request || !(changed || viewer->behind))
			continue;
		viewer->behind = is_still_sending(viewer->request);
		if (viewer->behind) {
			events_arm(stream->timer, SLOW_VIEWER_RETRY);
			continue;
		}
		evbuffer_drain(chunk, SIZE_MAX);
		evbuffer_add(chunk, evbuffer_pullup(stream->last_state, -1),
			     evbuffer_get_length(stream->last_state));
		evhttp_send_reply_chunk(viewer->request, chunk);
	}
	evbuffer_free(chunk);
}

void stream_changed(void *context)
{
	struct stream *stream = context;

	if (stream->count)
		events_arm(stream->timer, stream->sent_at + SPACING - clock_now());
}

static void on_viewer_gone(struct evhttp_connection *connection UNUSED, void *context)
{
	struct viewer *viewer = context;
	struct stream *stream = viewer->stream;

	/* libevent leaves an unfinished request to us when the peer closes, but not when we do. */
	if (!evhttp_request_get_connection(viewer->request))
		evhttp_request_free(viewer->request);
	viewer->request = NULL;
	if (--stream->count)
		return;
	monitor_remove(stream->monitor, &stream->watcher);
	event_del(stream->timer);
}

bool stream_add_viewer(struct stream *stream, struct evhttp_request *request)
{
	struct evhttp_connection *connection = evhttp_request_get_connection(request);
	struct viewer *viewer = stream->viewers;

	if (stream->count == VIEWERS_MAX)
		return false;
	while (viewer->request)
		viewer++;
	*viewer = (struct viewer){ stream, request, true };
	stream->count++;
	evhttp_connection_set_closecb(connection, on_viewer_gone, viewer);
	evhttp_connection_set_timeout(connection, VIEWER_SECONDS);
	evhttp_add_header(evhttp_request_get_output_headers(request), "Content-Type",
			  "text/event-stream");
	evhttp_send_reply_start(request, HTTP_OK, NULL);
	monitor_add(stream->monitor, &stream->watcher);
	events_arm(stream->timer, SPACING);
	return true;
}

bool stream_init(struct stream *stream, struct event_base *base, struct hub *hub,
		 struct monitor *monitor)
{
	*stream = (struct stream){
		.hub = hub,
		.monitor = monitor,
		.watcher = { .changed = stream_changed, .context = stream },
		.timer = evtimer_new(base, on_timer, stream),
		.last_state = evbuffer_new(),
	};
	return stream->timer && stream->last_state;
}

void stream_finish(struct stream *stream)
{
	events_free(stream->timer);
	if (stream->last_state)
		evbuffer_free(stream->last_state);
}
