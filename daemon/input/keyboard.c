#include "daemon/input/keyboard.h"

#include <ctype.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum { ESCAPE = 0x1b };

/* Sends the key that the bytes begin with, and returns how many it took. */
static size_t take_key(const struct key_sink *sink, const char *bytes)
{
	static const char *const arrows[] = { "Up", "Down", "Right", "Left" };
	char letter[] = { *bytes, '\0' };

	if (bytes[0] == ESCAPE && (bytes[1] == '[' || bytes[1] == 'O')) {
		size_t last = 2 + strspn(bytes + 2, "0123456789;");

		if (bytes[last] >= 'A' && bytes[last] <= 'D')
			sink->press(sink->context, arrows[bytes[last] - 'A']);
		return bytes[last] ? last + 1 : last;
	}
	if (*bytes == ESCAPE)
		sink->press(sink->context, "Escape");
	else if (*bytes == '\n' || *bytes == '\r')
		sink->press(sink->context, "Enter");
	else if (isgraph((unsigned char)*bytes))
		sink->press(sink->context, letter);
	return 1;
}

static void on_readable(evutil_socket_t fd, short what UNUSED, void *context)
{
	struct keyboard *keyboard = context;
	char bytes[256];
	ssize_t count = read(fd, bytes, sizeof bytes - 1);

	/* The terminal has closed. Its SIGHUP only means "reload" to us, so end here. */
	if (count <= 0) {
		event_del(keyboard->event);
		raise(SIGTERM);
		return;
	}
	bytes[count] = '\0';
	for (size_t at = 0; at < (size_t)count;)
		at += take_key(&keyboard->sink, bytes + at);
}

void keyboard_init(struct keyboard *keyboard, struct event_base *base, struct key_sink sink)
{
	if (tcgetpgrp(STDIN_FILENO) != getpgrp() || tcgetattr(STDIN_FILENO, &keyboard->saved) < 0)
		return;
	keyboard->sink = sink;
	keyboard->event =
		event_new(base, STDIN_FILENO, EV_READ | EV_PERSIST, on_readable, keyboard);
	if (!keyboard->event)
		return;
	/* Ctrl-S and Ctrl-Z would stall every client, and Ctrl-\ would leave the terminal so. */
	struct termios keys = keyboard->saved;
	keys.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
	keys.c_iflag &= ~(tcflag_t)IXON;
	keys.c_cc[VSUSP] = keys.c_cc[VQUIT] = _POSIX_VDISABLE;
	keys.c_cc[VMIN] = 1;
	keys.c_cc[VTIME] = 0;
	tcsetattr(STDIN_FILENO, TCSANOW, &keys);
	event_add(keyboard->event, NULL);
}

void keyboard_finish(struct keyboard *keyboard)
{
	if (!keyboard->event)
		return;
	event_free(keyboard->event);
	tcsetattr(STDIN_FILENO, TCSANOW, &keyboard->saved);
}
