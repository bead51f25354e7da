#include "daemon/server/view/page.h"

#include <event2/bufferevent.h>
#include <event2/listener.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#include "daemon/base/endpoint.h"

enum { HTTP_FORBIDDEN_HERE = 403, HEADERS_MAX = 16 * 1024, BODY_MAX = 128, IDLE_SECONDS = 10 };

enum { UNREAD_MAX = 4 * HEADERS_MAX };

static const unsigned char page_html[] = {
#include "daemon/server/view/page.html.inc"
};
static const unsigned char page_css[] = {
#include "daemon/server/view/page.css.inc"
};
static const unsigned char page_js[] = {
#include "daemon/server/view/page.js.inc"
};

static const struct asset {
	const char *path, *type;
	const unsigned char *bytes;
	size_t size;
} assets[] = {
	{ "/", "text/html; charset=utf-8", page_html, sizeof page_html },
	{ "/page.css", "text/css; charset=utf-8", page_css, sizeof page_css },
	{ "/page.js", "text/javascript; charset=utf-8", page_js, sizeof page_js },
};

struct page {
	struct evhttp *http;
	struct page_stream stream;
};

static bool is_port_or_nothing(const char *suffix)
{
	if (*suffix != ':')
		return !*suffix;
	return strspn(suffix + 1, "0123456789") == strlen(suffix + 1);
}

/*
 * Another site can point its own name at 127.0.0.1, so only the loopback names will do. The port is
 * left open, since a tunnel may bring the page to another.
 */
static bool is_loopback_name(const char *host)
{
	static const char *const names[] = { "localhost", "127.0.0.1", "[::1]" };

	for (int i = 0; i < COUNT(names); i++) {
		size_t length = strlen(names[i]);

		if (strncasecmp(host, names[i], length) == 0 && is_port_or_nothing(host + length))
			return true;
	}
	return false;
}

static bool is_from_our_page(struct evhttp_request *request)
{
	static const char scheme[] = "http://";
	const struct evkeyvalq *headers = evhttp_request_get_input_headers(request);
	const char *host = evhttp_find_header(headers, "Host"),
		   *origin = evhttp_find_header(headers, "Origin");

	if (!host || !is_loopback_name(host))
		return false;
	/* Browsers send an Origin with every POST. */
	if (!origin)
		return evhttp_request_get_command(request) != EVHTTP_REQ_POST;
	return strncmp(origin, scheme, strlen(scheme)) == 0 &&
	       strcasecmp(origin + strlen(scheme), host) == 0;
}

static void respond(struct evhttp_request *request, int status, const char *type, const void *bytes,
		    size_t size)
{
	evhttp_add_header(evhttp_request_get_output_headers(request), "Content-Type", type);
	evbuffer_add(evhttp_request_get_output_buffer(request), bytes, size);
	evhttp_send_reply(request, status, NULL, NULL);
}

static void respond_text(struct evhttp_request *request, int status, const char *text)
{
	respond(request, status, "text/plain; charset=utf-8", text, strlen(text));
}

static void press_key(struct page *page, struct evhttp_request *request)
{
	const struct page_owner *owner = &page->stream.owner;
	char key[BODY_MAX + 1] = "";

	evbuffer_remove(evhttp_request_get_input_buffer(request), key, BODY_MAX);
	if (!settings_allow_web_keys(owner->settings, owner->settings->web.keys)) {
		respond_text(request, HTTP_FORBIDDEN_HERE,
			     "Keys from the page are off; web.keys turns them on.\n");
		return;
	}
	owner->press(owner->context, key);
	evhttp_send_reply(request, HTTP_NOCONTENT, NULL, NULL);
}

static void serve(struct page *page, struct evhttp_request *request, const char *path)
{
	if (strcmp(path, "/events") == 0) {
		if (!page_stream_add_viewer(&page->stream, request))
			respond_text(request, HTTP_SERVUNAVAIL, "Too many viewers.\n");
		return;
	}
	for (int i = 0; i < COUNT(assets); i++) {
		if (strcmp(path, assets[i].path) == 0) {
			respond(request, HTTP_OK, assets[i].type, assets[i].bytes, assets[i].size);
			return;
		}
	}
	respond_text(request, HTTP_NOTFOUND, "Not found.\n");
}

static void on_request(struct evhttp_request *request, void *context)
{
	struct evkeyvalq *headers = evhttp_request_get_output_headers(request);
	const char *path = evhttp_uri_get_path(evhttp_request_get_evhttp_uri(request));

	evhttp_add_header(headers, "Content-Security-Policy",
			  "default-src 'self'; img-src data:; frame-ancestors 'none'");
	evhttp_add_header(headers, "X-Content-Type-Options", "nosniff");
	evhttp_add_header(headers, "Cache-Control", "no-store");
	if (!path || !is_from_our_page(request))
		respond_text(request, HTTP_FORBIDDEN_HERE,
			     "Open this page as http://localhost:PORT/.\n");
	else if (evhttp_request_get_command(request) == EVHTTP_REQ_GET)
		serve(context, request, path);
	else if (strcmp(path, "/key") == 0)
		press_key(context, request);
	else
		respond_text(request, HTTP_NOTFOUND, "Not found.\n");
}

/* While libevent sends a response, it reads on without limit. No browser sends anything then. */
static void on_input(struct evbuffer *input, const struct evbuffer_cb_info *change UNUSED,
		     void *context UNUSED)
{
	if (evbuffer_get_length(input) > UNREAD_MAX)
		evbuffer_drain(input, SIZE_MAX);
}

static struct bufferevent *create_socket(struct event_base *base, void *context UNUSED)
{
	struct bufferevent *socket = bufferevent_socket_new(base, -1, BEV_OPT_CLOSE_ON_FREE);

	if (socket)
		evbuffer_add_cb(bufferevent_get_input(socket), on_input, NULL);
	return socket;
}

static void on_pause_ended(evutil_socket_t fd UNUSED, short what UNUSED, void *listener)
{
	evconnlistener_enable(listener);
}

/* Out of descriptors, libevent would try again at once, for ever. */
static void on_accept_error(struct evconnlistener *listener, void *http UNUSED)
{
	struct timeval pause = clock_timeval(SECOND);

	if (event_base_once(evconnlistener_get_base(listener), -1, EV_TIMEOUT, on_pause_ended,
			    listener, &pause) == 0)
		evconnlistener_disable(listener);
}

static bool listen_on_loopback(struct evhttp *http, int port, struct error *error)
{
	int sockets[ENDPOINT_SOCKETS_MAX],
		count = endpoint_listen(&(struct endpoint){ "localhost", port }, sockets, error);

	if (!count)
		return fail(error, "web.port: %s", error->text);
	for (int i = 0; i < count; i++) {
		struct evhttp_bound_socket *bound =
			evhttp_accept_socket_with_handle(http, sockets[i]);

		if (!bound)
			return fail(error, "out of memory");
		evconnlistener_set_error_cb(evhttp_bound_socket_get_listener(bound),
					    on_accept_error);
	}
	return true;
}

struct page *page_create(struct event_base *base, struct page_owner owner, struct monitor *monitor,
			 struct error *error)
{
	struct page *page = calloc(1, sizeof *page);

	error_set(error, "out of memory");
	if (!page)
		return NULL;
	page->http = evhttp_new(base);
	if (!page_stream_init(&page->stream, base, owner, monitor) || !page->http ||
	    !listen_on_loopback(page->http, owner.settings->web.port, error)) {
		page_destroy(page);
		return NULL;
	}
	evhttp_set_allowed_methods(page->http, EVHTTP_REQ_GET | EVHTTP_REQ_POST);
	evhttp_set_max_headers_size(page->http, HEADERS_MAX);
	evhttp_set_max_body_size(page->http, BODY_MAX);
	evhttp_set_timeout(page->http, IDLE_SECONDS);
	evhttp_set_bevcb(page->http, create_socket, NULL);
	evhttp_set_gencb(page->http, on_request, page);
	return page;
}

void page_destroy(struct page *page)
{
	if (!page)
		return;
	if (page->http)
		evhttp_free(page->http);
	page_stream_finish(&page->stream);
	free(page);
}

void page_scene_changed(struct page *page)
{
	if (page)
		page_stream_changed(&page->stream);
}
