/* The page's state, as server-sent events. Each event is the whole of it, in JSON. */
#pragma once

#include <event2/http.h>

#include "daemon/server/view/monitor.h"
#include "daemon/server/view/status.h"

/* How the page reaches the rest of the daemon. */
struct page_owner {
	const struct settings *settings;
	void (*get_status)(void *context, struct status *status);
	void (*press)(void *context, const char *key);
	void *context;
};

enum { VIEWERS_MAX = 16 };

struct page_stream {
	struct page_owner owner;
	struct monitor *monitor;
	struct watcher watcher;
	struct event *timer;
	struct evbuffer *last_state;
	int64_t sent_at;
	int count;
	struct viewer {
		struct page_stream *stream;
		struct evhttp_request *request; /* NULL for a free place */
		bool behind;
	} viewers[VIEWERS_MAX];
};

/* Call page_stream_finish() whether or not it succeeds, and after the HTTP server is freed. */
bool page_stream_init(struct page_stream *stream, struct event_base *base, struct page_owner owner,
		      struct monitor *monitor);
void page_stream_finish(struct page_stream *stream);

/* False, with the request unanswered, if there are too many. */
bool page_stream_add_viewer(struct page_stream *stream, struct evhttp_request *request);

/* The context is the stream. */
void page_stream_changed(void *context);
