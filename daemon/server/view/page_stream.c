#include "daemon/server/view/page_stream.h"

#include <event2/bufferevent.h>

#include "daemon/server/view/palette.h"
#include "daemon/server/view/snapshot.h"

/* Each event has the whole state, so a viewer gets 25 a second at most. */
#define SPACING (40 * MILLISECOND)
#define SLOW_VIEWER_RETRY SECOND
enum { STATUS_BYTES_MAX = 32 * 1024, VIEWER_SECONDS = 86400 };

static void json_look(struct json *json, const struct glass *glass)
{
	struct palette palette = palette_of(glass);

	json_open(json, "look", '{');
	json_number(json, "dot_width", glass->dots.width);
	json_number(json, "dot_height", glass->dots.height);
	json_number(json, "dot_gap", glass->dots.gap);
	json_number(json, "cell_gap", glass->dots.cell_gap);
	json_number(json, "ground", palette.ground);
	json_number(json, "unlit_dot", palette.unlit_dot);
	json_number(json, "lit_dot", palette.lit_dot);
	json_close(json, '}');
}

/* A button sends the menu's name for its key or, where the menu has none, the usual one. */
static void json_keys(struct json *json, const struct settings *settings)
{
	static const char *const usual[MENU_KEYS] = { "Escape", "Enter", "Up",
						      "Down",	"Left",	 "Right" };

	if (!settings_allow_web_keys(settings, settings->web.keys)) {
		json_string(json, "keys", NULL);
		return;
	}
	json_open(json, "keys", '{');
	for (int key = 0; key < MENU_KEYS; key++) {
		const char *name = menu_key_name(&settings->menu, key);

		json_string(json, usual[key], *name ? name : usual[key]);
	}
	json_close(json, '}');
}

static void write_state(struct evbuffer *out, const struct page_owner *owner)
{
	struct json json = { .out = out };
	struct status status;

	owner->get_status(owner->context, &status);
	evbuffer_add_printf(out, "retry: 1000\ndata: ");
	json_open(&json, NULL, '{');
	snapshot_json(&json, "glass", &status.panel.glass);
	json_look(&json, &status.panel.glass);
	json_keys(&json, owner->settings);
	status_json(&json, "status", &status, evbuffer_get_length(out) + STATUS_BYTES_MAX);
	status_json_internals(&json, "internals", &status.panel.internals);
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
	struct page_stream *stream = context;
	struct evbuffer *chunk = evbuffer_new();

	if (!chunk)
		return;
	stream->sent_at = clock_now();
	write_state(chunk, &stream->owner);
	bool changed = events_copy_if_changed(stream->last_state, chunk);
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

void page_stream_changed(void *context)
{
	struct page_stream *stream = context;

	if (stream->count)
		events_arm(stream->timer, stream->sent_at + SPACING - clock_now());
}

static void on_viewer_gone(struct evhttp_connection *connection UNUSED, void *context)
{
	struct viewer *viewer = context;
	struct page_stream *stream = viewer->stream;

	/* libevent leaves an unfinished request to us when the peer closes, but not when we do. */
	if (!evhttp_request_get_connection(viewer->request))
		evhttp_request_free(viewer->request);
	viewer->request = NULL;
	if (--stream->count)
		return;
	monitor_remove(stream->monitor, &stream->watcher);
	event_del(stream->timer);
}

bool page_stream_add_viewer(struct page_stream *stream, struct evhttp_request *request)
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

bool page_stream_init(struct page_stream *stream, struct event_base *base, struct page_owner owner,
		      struct monitor *monitor)
{
	*stream = (struct page_stream){
		.owner = owner,
		.monitor = monitor,
		.watcher = { .changed = page_stream_changed, .context = stream },
		.timer = evtimer_new(base, on_timer, stream),
		.last_state = evbuffer_new(),
	};
	return stream->timer && stream->last_state;
}

void page_stream_finish(struct page_stream *stream)
{
	events_free(stream->timer);
	if (stream->last_state)
		evbuffer_free(stream->last_state);
}
