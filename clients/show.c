#include <stdlib.h>
#include <string.h>

#include "clients/connect.h"
#include "clients/rows.h"
#include "clients/subcommand.h"
#include "common/clock.h"

enum { PAGE_TICKS = 24, ROW_TICKS = 16 };
enum alignment { ALIGN_LEFT, ALIGN_CENTER, ALIGN_RIGHT, ALIGN_CENTRE };

struct message {
	char **rows;
	int count;
	const char *name, *priority;
	enum alignment alignment;
};

/* In place. A final newline ends a row, and does not begin one. */
static void split_rows(struct message *message, const struct options *options)
{
	size_t most = 1;

	for (int i = 0; i < options->count; i++)
		most += 1 + strlen(options->words[i]);
	message->rows = calloc(most, sizeof *message->rows);
	if (!message->rows)
		quit(EXIT_FAILURE, "out of memory");
	for (int i = 0; i < options->count; i++) {
		char *rest = options->words[i];

		do
			message->rows[message->count++] = strsep(&rest, "\n");
		while (rest && *rest);
	}
}

static int left_margin(enum alignment alignment, int spare_columns)
{
	if (alignment == ALIGN_LEFT)
		return 0;
	if (alignment == ALIGN_RIGHT)
		return spare_columns;
	return spare_columns / 2;
}

/* Returns the time that the longest row takes to scroll by. */
static int put_rows(struct connection *connection, const struct message *message,
		    const char *screen, int first, int count)
{
	int scroll_time = 0;

	rows_add_screen(connection, screen, "hidden", count);
	for (int y = 1; y <= count; y++) {
		const char *row = message->rows[first + y - 1];
		int width = rows_width(row), spare = MAX(connection->width - width, 0);
		int margin = left_margin(message->alignment, spare);

		rows_set(connection, screen, y, 1 + margin, connection->width, row);
		scroll_time = MAX(scroll_time, rows_scroll_time(connection, width));
	}
	return scroll_time;
}

/*
 * A page is a screen, and the rotation turns them. In a class that does not rotate there is one
 * tall screen instead, which the server scrolls. All stay hidden until nothing can be refused.
 */
static void put_message(struct connection *connection, const struct message *message)
{
	bool rotates =
		!strcmp(message->priority, "info") || !strcmp(message->priority, "foreground");
	int page_rows = rotates ? connection->height : message->count, pages = 0;
	char screen[16];

	for (int first = 0; first < message->count; first += page_rows) {
		int count = MIN(page_rows, message->count - first);

		snprintf(screen, sizeof screen, "page%d", ++pages);
		int scroll_time = put_rows(connection, message, screen, first, count);
		if (count > connection->height) {
			connection_send(connection, NULL, "screen_set %s -hgt %d", screen, count);
			connection_send(connection, NULL, "screen_set %s -duration %jd", screen,
					(intmax_t)count * MAX(ROW_TICKS, scroll_time));
		} else if (scroll_time || message->count > page_rows) {
			connection_send(connection, NULL, "screen_set %s -duration %d", screen,
					MAX(PAGE_TICKS, scroll_time));
		}
	}
	connection_sync(connection);
	for (int page = 1; page <= pages; page++)
		connection_send(connection, NULL, "screen_set page%d -priority %s", page,
				message->priority);
}

/* A daemon that was starting, or that our call has started, has its socket once it answers. */
static bool control_has_appeared(struct connection *connection, const struct options *options)
{
	struct connection control;
	struct error ignored;

	if (!connection_greet(connection, "show") || !connection_sync(connection) ||
	    !connection_open_control(&control, options, &ignored))
		return false;
	connection_close(connection);
	*connection = control;
	return true;
}

/* Only the control socket can keep a message, so it comes first unless the port is named above. */
static bool connect_to_either_socket(struct connection *connection, const struct options *options)
{
	enum source control = connect_control_source(options), port = connect_port_source(options);
	struct error no_control = { "" }, no_port;

	if (control >= port && connection_open_control(connection, options, &no_control))
		return true;
	if (control > port || !connection_open_port(connection, options, &no_port))
		quit(EXIT_NO_DAEMON, "%s", *no_control.text ? no_control.text : no_port.text);
	if (control == port && control_has_appeared(connection, options))
		return true;
	if (!options->value[OPTION_FOR])
		print_error("staying connected, as only the control socket can keep a message; "
			    "Ctrl-C ends "
			    "it");
	return false;
}

static int run(const struct options *options)
{
	static const char *const alignments[] = { "left", "center", "right", "centre", NULL };
	int lifetime = options_milliseconds(options, OPTION_FOR, -1);
	struct message message = {
		.name = options->value[OPTION_NAME] ? options->value[OPTION_NAME] : DEFAULT_MESSAGE,
		.priority = options_priority(options, "foreground"),
		.alignment = (enum alignment)options_choice(options, OPTION_ALIGN, alignments,
							    ALIGN_LEFT),
	};
	struct connection connection;
	bool can_keep = connect_to_either_socket(&connection, options);
	char duration[16];

	split_rows(&message, options);
	if (connection_greet(&connection, message.name))
		put_message(&connection, &message);
	free(message.rows);
	snprintf(duration, sizeof duration, "%dms", lifetime);
	if (can_keep)
		connection_send_words(
			&connection,
			(const char *const[]){ message.name, lifetime < 0 ? NULL : duration, NULL },
			"keep");
	else if (connection_sync(&connection))
		connection_idle_until(&connection,
				      lifetime < 0 ? NEVER : clock_now() + lifetime * MILLISECOND);
	return connection_finish(&connection);
}

const struct subcommand show_subcommand = {
	.name = "show",
	.usage = "[OPTION...] ROW...",
	.summary = "Show a message, and leave it there",
	.help = "Each argument, or line within one, is a row. What is too long scrolls, and rows\n"
		"beyond the panel page. With --host or --port, or where there is no control\n"
		"socket, as with LCDd, the message shows for as long as the command runs.\n\n"
		"  --for TIME       remove it after 10s, 5m or the like\n"
		"  --priority NAME  background, info, foreground (the default), alert or input\n"
		"  --name NAME      replace only the message of this name\n"
		"  --align WHERE    left (the default), center or right\n\n"
		"Examples:\n"
		"  lcdmux show \"Backup done\" \"3 GB\"\n"
		"  lcdmux show --for 10s --priority alert --name disk \"Disk full\"\n",
	.options = TAKES(FOR) | TAKES(PRIORITY) | TAKES(NAME) | TAKES(ALIGN),
	.least = 1,
	.most = ANY_NUMBER,
	.run = run,
};
