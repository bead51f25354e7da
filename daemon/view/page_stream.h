/* The page's state, as server-sent events. Each event is the whole of it, in JSON. */
#pragma once

#include <event2/http.h>

#include "daemon/server/hub.h"
#include "daemon/view/monitor.h"

enum { VIEWERS_MAX = 16 };

struct stream {
	struct hub *hub;
	struct monitor *monitor;
	struct watcher watcher;
	struct event *timer;
	struct evbuffer *last_state;
	int64_t sent_at;
	int count;
	struct viewer {
		struct stream *stream;
		struct evhttp_request *request; /* NULL for a free place */
		bool behind;
	} viewers[VIEWERS_MAX];
};

/* Call stream_finish() whether or not it succeeds, and after the HTTP server is freed. */
bool stream_init(struct stream *stream, struct event_base *base, struct hub *hub,
		 struct monitor *monitor);
void stream_finish(struct stream *stream);

/* False, with the request unanswered, if there are too many. */
bool stream_add_viewer(struct stream *stream, struct evhttp_request *request);

/* The context is the stream. */
void stream_changed(void *context);

bool stream_allows_keys(const struct hub *hub);
