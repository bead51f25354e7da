#include "clients/lib/feed.h"
#include "clients/lib/rows.h"
#include "clients/lib/subcommand.h"
#include "common/clock.h"

struct tail {
	int64_t line_lifetime; /* or NEVER */
	uint64_t count;
	struct line {
		int64_t came_at;
		char text[INPUT_LINE_MAX + 1];
	} lines[ROWS_MAX]; /* a ring */
};

static void take_line(void *context, const char *text)
{
	struct tail *tail = context;
	struct line *line = &tail->lines[tail->count++ % ROWS_MAX];

	line->came_at = clock_now();
	snprintf(line->text, sizeof line->text, "%s", text);
}

static void add_screen(struct channel *channel, const char *priority UNUSED)
{
	rows_add_screen(channel, "pipe", "hidden", channel->height);
}

static int64_t expiry_of(const struct tail *tail, uint64_t index)
{
	if (index == tail->count || tail->line_lifetime == NEVER)
		return NEVER;
	return tail->lines[index % ROWS_MAX].came_at + tail->line_lifetime;
}

/* With no line to show, the screen is hidden, and leaves the panel to the others. */
static int64_t draw(const void *context, struct channel *channel, const char *priority)
{
	const struct tail *tail = context;
	uint64_t first = tail->count - MIN(tail->count, (uint64_t)channel->height);

	while (expiry_of(tail, first) <= clock_now())
		first++;
	if (first == tail->count) {
		channel_send(channel, NULL, "screen_set pipe -priority hidden");
		return NEVER;
	}
	for (int y = 0; y < channel->height; y++) {
		uint64_t index = first + (uint64_t)y;

		rows_set(channel, "pipe", y + 1, 1, channel->width,
			 index < tail->count ? tail->lines[index % ROWS_MAX].text : "");
	}
	channel_send(channel, NULL, "screen_set pipe -priority %s", priority);
	return expiry_of(tail, first);
}

static int run(const struct options *options)
{
	static struct tail tail;
	static const struct feed_kind kind = { "pipe",	  &tail,      sizeof tail,
					       take_line, add_screen, draw };
	int lifetime = options_milliseconds(options, OPTION_EXPIRE, -1);

	tail.line_lifetime = lifetime < 0 ? NEVER : lifetime * MILLISECOND;
	return feed_run(&kind, options);
}

const struct subcommand pipe_subcommand = {
	.name = "pipe",
	.usage = "[OPTION...]",
	.summary = "Show the latest lines of standard input",
	.help = "Until the first line comes, it shows nothing, so that other screens can show.\n\n"
		"Examples:\n"
		"  journalctl -f -o cat | lcdmux pipe --expire 30s\n"
		"  make 2>&1 | lcdmux pipe --for 1m\n\n"
		"Options:\n"
		"  --expire TIME    Remove each line after this time.\n" FEED_OPTIONS_HELP
			PRIORITY_HELP("foreground"),
	.options = FEED_OPTIONS | TAKES(EXPIRE),
	.run = run,
};
