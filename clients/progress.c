#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "clients/lib/feed.h"
#include "clients/lib/rows.h"
#include "clients/lib/subcommand.h"
#include "common/clock.h"
#include "daemon/text/font.h"

enum { PERCENT_WIDTH = 4, ROOM_FOR_BAR = 16 };

struct progress {
	const char *label;
	double percent;
	bool has_reported;
};

static void take_line(void *context, const char *line)
{
	struct progress *progress = context;
	const char *number = line + strspn(line, " \t");
	char *end;
	double percent = strtod(number, &end);

	if (end != number && isdigit((unsigned char)number[strspn(number, "+-.")]) &&
	    (!*end || strchr("%, \t", *end))) {
		progress->percent = CLAMP(percent, 0, 100);
	} else if (!progress->has_reported) {
		tell_user("the line \"%.40s\" does not begin with a percentage; such lines are "
			  "ignored",
			  line);
		progress->has_reported = true;
	}
}

static void add_screen(struct channel *channel, const char *priority)
{
	rows_add_screen(channel, "progress", priority, 1);
	channel_send(channel, NULL, "widget_add progress number string");
	channel_send(channel, NULL, "widget_add progress bar hbar");
}

/* With two rows the bar has one to itself. On one, it gets what the label leaves. */
static int64_t draw(const void *context, struct channel *channel, const char *priority UNUSED)
{
	const struct progress *progress = context;
	int before_number = channel->width - PERCENT_WIDTH, label_width = before_number;
	int bar_left = 1, bar_width = channel->width;

	if (channel->height == 1) {
		int room = channel->width >= ROOM_FOR_BAR ? before_number / 2 : before_number;

		label_width = MIN(cells_width(progress->label), room);
		if (label_width > 0)
			bar_left = label_width + 2;
		bar_width = MAX(before_number - bar_left + 1, 0);
	}
	if (label_width > 0)
		rows_set(channel, "progress", 1, 1, label_width, progress->label);
	channel_send(channel, NULL, "widget_set progress number %d 1 \"%3d%%\"",
		     MAX(before_number + 1, 1), (int)progress->percent);
	channel_send(channel, NULL, "widget_set progress bar %d %d %d", bar_left,
		     MIN(channel->height, 2),
		     (int)(progress->percent * bar_width * CELL_WIDTH / 100));
	return NEVER;
}

static int run(const struct options *options)
{
	static struct progress progress;
	static const struct feed_kind kind = { "progress", &progress,  sizeof progress,
					       take_line,  add_screen, draw };

	progress.label = options->words[0];
	return feed_run(&kind, options);
}

const struct subcommand progress_subcommand = {
	.name = "progress",
	.usage = "[OPTION...] LABEL",
	.summary = "Show a bar from the percentages on standard input",
	.help = "Each line should begin with a number from 0 to 100. Other lines are ignored.\n\n"
		"Examples:\n"
		"  pv -n disk.img 2>&1 >copy.img | lcdmux progress Copying\n"
		"  for i in 25 50 75 100; do echo $i; sleep 1; done | lcdmux progress Backup\n\n"
		"Options:\n" FEED_OPTIONS_HELP PRIORITY_HELP("foreground"),
	.options = FEED_OPTIONS,
	.least = 1,
	.most = 1,
	.run = run,
};
