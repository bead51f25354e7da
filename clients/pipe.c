#include "clients/follow.h"
#include "clients/rows.h"
#include "clients/subcommand.h"

struct tail {
	uint64_t count;
	char lines[ROWS_MAX][INPUT_LINE_MAX + 1]; /* a ring */
};

static void take_line(void *context, const char *line)
{
	struct tail *tail = context;

	snprintf(tail->lines[tail->count++ % ROWS_MAX], INPUT_LINE_MAX + 1, "%s", line);
}

static void add_screen(struct connection *connection, const char *priority)
{
	rows_add_screen(connection, "pipe", priority, connection->height);
}

static void draw(const void *context, struct connection *connection)
{
	const struct tail *tail = context;
	uint64_t first = tail->count - MIN(tail->count, (uint64_t)connection->height);

	for (uint64_t i = first; i < tail->count; i++)
		rows_set(connection, "pipe", (int)(i - first) + 1, 1, connection->width,
			 tail->lines[i % ROWS_MAX]);
}

static int run(const struct options *options)
{
	static struct tail tail;
	static const struct follower follower = { "pipe",    &tail,	 sizeof tail,
						  take_line, add_screen, draw };

	return follow_input(&follower, options);
}

const struct subcommand pipe_subcommand = {
	.name = "pipe",
	.usage = "[OPTION...]",
	.summary = "Show the latest lines of standard input",
	.help = FOLLOW_OPTIONS_HELP "\nExamples:\n"
				    "  journalctl -f -o cat | lcdmux pipe\n"
				    "  make 2>&1 | lcdmux pipe --for 1m\n",
	.options = FOLLOW_OPTIONS,
	.run = run,
};
