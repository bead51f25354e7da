#include "clients/follow.h"
#include "clients/rows.h"
#include "clients/subcommand.h"

struct tail {
	uint64_t count;
	char lines[LINK_HEIGHT_MAX][FOLLOW_LINE_MAX + 1]; /* a ring */
};

static void take_line(void *context, const char *line)
{
	struct tail *tail = context;

	snprintf(tail->lines[tail->count++ % LINK_HEIGHT_MAX], FOLLOW_LINE_MAX + 1, "%s", line);
}

static void draw(void *context, struct link *link)
{
	const struct tail *tail = context;
	uint64_t first = tail->count - MIN(tail->count, (uint64_t)link->height);

	for (uint64_t i = first; i < tail->count; i++)
		rows_set(link, "pipe", (int)(i - first) + 1, 1, link->width,
			 tail->lines[i % LINK_HEIGHT_MAX]);
}

static int run(const struct options *options)
{
	const char *priority = options_priority(options, "foreground");
	int linger = options_milliseconds(options, OPTION_FOR, FOLLOW_LINGER_MS);
	struct tail tail = { 0 };
	struct link link;

	link_require_port(&link, options);
	if (link_greet(&link, options->value[OPTION_NAME] ? options->value[OPTION_NAME] : "pipe"))
		rows_add_screen(&link, "pipe", priority, link.height);
	return follow_input(&link, linger, &(struct follower){ take_line, draw, &tail });
}

const struct subcommand pipe_subcommand = {
	.name = "pipe",
	.usage = "[OPTION...]",
	.summary = "Show the latest lines of standard input",
	.help = FOLLOW_OPTIONS_HELP "\nExamples:\n"
				    "  journalctl -f -o cat | lcdmux pipe\n"
				    "  make 2>&1 | lcdmux pipe --for 1m\n",
	.options = TAKES(FOR) | TAKES(PRIORITY) | TAKES(NAME),
	.run = run,
};
