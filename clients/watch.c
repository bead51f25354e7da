#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "clients/lib/finder.h"
#include "clients/lib/subcommand.h"
#include "common/tty.h"

/* Returns whether the frames will be drawn for a terminal. */
static bool ask_for_frames(struct channel *channel)
{
	int columns, lines;
	bool in_place = tty_size(&columns, &lines);

	if (in_place)
		channel_send(channel, NULL, "watch %d %d%s", columns, lines,
			     tty_has_truecolor() ? " truecolor" : "");
	else
		channel_send(channel, NULL, "watch");
	return in_place;
}

/* Returns the lines that it took. */
static int print_frame(struct channel *channel, int lines_to_cover)
{
	size_t length;
	char *frame = channel_receive_data(channel, &length);

	if (!frame)
		return 0;
	if (lines_to_cover)
		printf(TTY_UP, lines_to_cover);
	fwrite(frame, 1, length, stdout);
	int lines = tty_count_lines(frame, length);
	free(frame);
	return lines;
}

static int catch_signals(void)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGWINCH);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	return signalfd(-1, &signals, SFD_CLOEXEC);
}

static int run(const struct options *options)
{
	struct channel channel;
	struct signalfd_siginfo caught;
	int lines = 0;

	finder_require_control(&channel, options);
	struct pollfd sources[] = { { .fd = catch_signals(), .events = POLLIN },
				    { .fd = channel.fd, .events = POLLIN } };
	bool in_place = ask_for_frames(&channel);
	if (in_place)
		fputs(TTY_HIDE_CURSOR, stdout);
	while (!channel.lost && fflush(stdout) == 0) {
		poll(sources, COUNT(sources), channel.unanswered || channel.received ? 0 : -1);
		if (!sources[0].revents) {
			lines = print_frame(&channel, in_place ? lines : 0);
		} else if (read(sources[0].fd, &caught, sizeof caught) != sizeof caught ||
			   caught.ssi_signo != SIGWINCH) {
			break;
		} else if (in_place) {
			fputs(TTY_CLEAR, stdout);
			lines = 0;
			ask_for_frames(&channel);
		}
	}
	if (in_place)
		fputs(TTY_SHOW_CURSOR, stdout);
	channel.unanswered = 0;
	return channel_finish(&channel);
}

const struct subcommand watch_subcommand = {
	.name = "watch",
	.usage = "",
	.summary = "Show the panel live in this terminal, until Ctrl-C",
	.help = "If the output is a pipe, it prints the picture after each change.\n\n"
		"Examples:\n"
		"  lcdmux watch\n"
		"  ssh -t pi lcdmux watch\n",
	.run = run,
};
