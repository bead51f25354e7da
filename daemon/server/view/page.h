/* The panel in a browser: a page, a stream of its state, and its keys. Loopback only. */
#pragma once

#include "daemon/server/view/page_stream.h"

struct page;

struct page *page_create(struct event_base *base, struct page_owner owner, struct monitor *monitor,
			 struct error *error);

/* NULL is allowed in both. */
void page_destroy(struct page *page);
void page_scene_changed(struct page *page);
