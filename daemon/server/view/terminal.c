#include "daemon/server/view/terminal.h"

#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/tty.h"
#include "daemon/base/log.h"
#include "daemon/server/view/ansi.h"
#include "daemon/server/view/snapshot.h"

#define RETRY_DELAY (100 * MILLISECOND) /* while the terminal is behind */
enum { BACKLOG_MAX = 256 * 1024, LAST_WAIT_MS = 100 };

struct terminal {
	struct monitor *monitor;
	struct watcher watcher;
	struct event *timer, *resized;
	struct ansi_terminal ansi;
	bool in_place, blink_on;

	/* The panel thread logs too, and a log line redraws the picture below itself. */
	pthread_mutex_t lock;
	struct evbuffer *picture, *backlog;
	int lines_drawn;
};

/* A reader that stalls must not stall the daemon, so no write is larger than is sure to fit. */
static void write_backlog(struct terminal *terminal, int wait_ms)
{
	struct pollfd out = { .fd = STDOUT_FILENO, .events = POLLOUT };

	while (evbuffer_get_length(terminal->backlog) && poll(&out, 1, wait_ms) == 1)
		if (evbuffer_write_atmost(terminal->backlog, STDOUT_FILENO,
					  terminal->in_place ? 256 : PIPE_BUF) < 0)
			evbuffer_drain(terminal->backlog, SIZE_MAX);
}

static void queue_picture(struct terminal *terminal, const char *log_line)
{
	size_t length = evbuffer_get_length(terminal->picture);
	const char *picture = (const char *)evbuffer_pullup(terminal->picture, -1);

	if (terminal->lines_drawn)
		evbuffer_add_printf(terminal->backlog, TTY_UP, terminal->lines_drawn);
	if (log_line)
		evbuffer_add_printf(terminal->backlog, TTY_ERASE_BELOW "%s\n", log_line);
	if (!picture)
		return;
	evbuffer_add(terminal->backlog, picture, length);
	if (terminal->in_place)
		terminal->lines_drawn = tty_count_lines(picture, length);
}

static bool print_log_line(void *context, const char *line)
{
	struct terminal *terminal = context;

	pthread_mutex_lock(&terminal->lock);
	bool has_room = evbuffer_get_length(terminal->backlog) < BACKLOG_MAX;
	bool was_behind = evbuffer_get_length(terminal->backlog) > 0;
	if (has_room)
		queue_picture(terminal, line);
	write_backlog(terminal, was_behind ? 0 : LAST_WAIT_MS / 10);
	pthread_mutex_unlock(&terminal->lock);
	return has_room;
}

static void redraw(void *context)
{
	struct terminal *terminal = context;
	struct evbuffer *picture = evbuffer_new();
	struct panel_report report;
	const struct glass *glass = &report.glass;

	if (!picture)
		return;
	panel_report(terminal->monitor->panel, &report);
	bool has_begun = report.frames > 0;
	if (has_begun && terminal->in_place)
		ansi_draw(picture, glass, &terminal->ansi, terminal->blink_on);
	else if (has_begun)
		snapshot_text(picture, glass, true);

	pthread_mutex_lock(&terminal->lock);
	write_backlog(terminal, 0);
	bool has_room =
		evbuffer_get_length(terminal->backlog) <= (terminal->in_place ? 0 : BACKLOG_MAX);
	if (has_room && events_copy_if_changed(terminal->picture, picture)) {
		queue_picture(terminal, NULL);
		write_backlog(terminal, terminal->in_place ? 1 : 0);
	}
	bool behind = !has_room || evbuffer_get_length(terminal->backlog);
	pthread_mutex_unlock(&terminal->lock);
	evbuffer_free(picture);

	bool blinks = terminal->in_place && glass->has_cursor &&
		      glass->cells[glass->cursor_y][glass->cursor_x].blinks;
	if ((behind || blinks) && !evtimer_pending(terminal->timer, NULL))
		events_arm(terminal->timer, behind ? RETRY_DELAY : GLASS_BLINK_MS * MILLISECOND);
}

static void on_timer(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct terminal *terminal = context;

	terminal->blink_on = !terminal->blink_on;
	redraw(terminal);
}

/* Terminals rewrap in ways of their own, so after a resize only a clean screen is safe. */
static void on_resize(evutil_socket_t signal UNUSED, short what UNUSED, void *context)
{
	struct terminal *terminal = context;

	tty_size(&terminal->ansi.columns, &terminal->ansi.lines);
	pthread_mutex_lock(&terminal->lock);
	evbuffer_add_printf(terminal->backlog, TTY_CLEAR);
	evbuffer_drain(terminal->picture, SIZE_MAX);
	terminal->lines_drawn = 0;
	pthread_mutex_unlock(&terminal->lock);
	redraw(terminal);
}

static void release(struct terminal *terminal)
{
	events_free(terminal->timer);
	events_free(terminal->resized);
	if (terminal->picture)
		evbuffer_free(terminal->picture);
	if (terminal->backlog)
		evbuffer_free(terminal->backlog);
	free(terminal);
}

struct terminal *terminal_create(struct event_base *base, struct monitor *monitor, bool text_only,
				 struct error *error)
{
	struct terminal *terminal = malloc(sizeof *terminal);

	if (!terminal)
		return fail_null(error, "out of memory");
	*terminal = (struct terminal){
		.monitor = monitor,
		.watcher = { .changed = redraw, .context = terminal },
		.timer = evtimer_new(base, on_timer, terminal),
		.resized = evsignal_new(base, SIGWINCH, on_resize, terminal),
		.ansi = { .truecolor = tty_has_truecolor(), .text_only = text_only },
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.picture = evbuffer_new(),
		.backlog = evbuffer_new(),
	};
	if (!terminal->timer || !terminal->resized || !terminal->picture || !terminal->backlog) {
		release(terminal);
		return fail_null(error, "out of memory");
	}
	terminal->in_place = tty_size(&terminal->ansi.columns, &terminal->ansi.lines);
	if (terminal->in_place) {
		evbuffer_add_printf(terminal->backlog, TTY_HIDE_CURSOR);
		event_add(terminal->resized, NULL);
		if (isatty(STDERR_FILENO))
			log_divert(print_log_line, terminal);
	}
	monitor_add(monitor, &terminal->watcher);
	return terminal;
}

void terminal_destroy(struct terminal *terminal)
{
	if (!terminal)
		return;
	log_divert(NULL, NULL);
	write_backlog(terminal, LAST_WAIT_MS);
	redraw(terminal);
	if (terminal->in_place)
		evbuffer_add_printf(terminal->backlog, TTY_SHOW_CURSOR);
	write_backlog(terminal, LAST_WAIT_MS);
	monitor_remove(terminal->monitor, &terminal->watcher);
	release(terminal);
}
