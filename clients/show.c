#include <stdlib.h>
#include <string.h>

#include "clients/lib/allocate.h"
#include "clients/lib/finder.h"
#include "clients/lib/rows.h"
#include "clients/lib/subcommand.h"
#include "common/clock.h"
#include "common/paging.h"
#include "common/words.h"
#include "protocol/command.h"
#include "protocol/priority.h"

enum { PAGE_NAME_MAX = 40 };

struct message {
	char **rows;
	int count;
	const char *name, *priority;
	enum alignment alignment;
	int lifetime; /* in milliseconds, or -1 */
};

/* In place. A final newline ends a row, and does not begin one. */
static void split_rows(struct message *message, const struct options *options)
{
	size_t most = 1;

	for (int i = 0; i < options->count; i++)
		most += 1 + strlen(options->words[i]);
	message->rows = allocate(most, sizeof *message->rows);
	for (int i = 0; i < options->count; i++) {
		char *rest = options->words[i];

		do
			message->rows[message->count++] = strsep(&rest, "\n");
		while (rest && *rest);
	}
}

/* What the status and the menu call its pages: its name, or else its first words. */
static const char *name_for_pages(const struct message *message)
{
	if (strcmp(message->name, DEFAULT_MESSAGE) != 0)
		return message->name;
	for (int i = 0; i < message->count; i++)
		if (*message->rows[i])
			return message->rows[i];
	return message->name;
}

static void put_page(struct channel *channel, const struct message *message,
		     const struct paging *paging, int page)
{
	int count = paging_lines_on(paging, page);
	int64_t duration = paging_duration(paging, page);
	char *name = rows_clean(channel, name_for_pages(message), PAGE_NAME_MAX);
	char screen[24];

	snprintf(screen, sizeof screen, PAGING_SCREEN_ID, page + 1);
	rows_add_screen(channel, screen, "hidden", count);
	if (*name)
		channel_send(channel, name, "screen_set %s -name", screen);
	free(name);
	for (int y = 1; y <= count; y++) {
		int line = page * paging->lines_per_page + y - 1;
		struct rows_window window = { y, 1 + paging_margin(paging, line), channel->width,
					      paging->speed };

		rows_set_window(channel, screen, y, window, message->rows[line]);
	}
	if (count > channel->height)
		channel_send(channel, NULL, "screen_set %s -hgt %d", screen, count);
	if (duration)
		channel_send(channel, NULL, "screen_set %s -duration %jd", screen,
			     (intmax_t)duration);
}

/*
 * A page is a screen, and the rotation turns them. In a class that does not rotate there is one
 * tall screen instead, which the server scrolls. All stay hidden until nothing can be refused.
 */
static void put_message(struct channel *channel, const struct message *message)
{
	int *widths = allocate((size_t)message->count, sizeof *widths);
	struct paging paging = {
		.columns = channel->width,
		.rows = channel->height,
		.line_count = message->count,
		.widths = widths,
		.alignment = message->alignment,
		.is_one_screen = !priority_rotates(words_find(priority_names, message->priority)),
		.lifetime = message->lifetime < 0 ? PAGING_FOR_EVER
						  : message->lifetime * MILLISECOND / ROWS_TICK,
	};

	for (int i = 0; i < message->count; i++)
		widths[i] = cells_width(message->rows[i]);
	paging_plan(&paging);
	if (paging.is_hurried && paging.lifetime < paging.time_needed)
		tell_user("on this %dx%d panel the message needs %.1f s to show in full, which is "
			  "more than --for gives it",
			  paging.columns, paging.rows,
			  (double)paging.time_needed * ROWS_TICK / SECOND);
	for (int page = 0; page < paging.page_count; page++)
		put_page(channel, message, &paging, page);
	free(widths);
	channel_sync(channel);
	for (int page = 1; page <= paging.page_count; page++)
		channel_send(channel, NULL, "screen_set " PAGING_SCREEN_ID " -priority %s", page,
			     message->priority);
}

/* Only the control socket can keep a message. */
static void find_daemon(struct channel *channel, const struct options *options)
{
	struct error error;

	if (!finder_open(channel, options, FIND_CONTROL_OR_PORT, &error))
		quit(EXIT_NO_DAEMON, "%s", error.text);
	if (!channel->is_control && !options->value[OPTION_FOR])
		tell_user("lcdmux is staying connected, and Ctrl-C ends the message. Only the "
			  "control socket can keep it, but %s",
			  error.text);
}

static enum alignment choose_alignment(const struct options *options)
{
	static const char *const names[] = { "left", "center", "right", "centre", NULL };
	int choice = options_choice(options, OPTION_ALIGN, names, ALIGN_LEFT);

	return choice > ALIGN_RIGHT ? ALIGN_CENTER : (enum alignment)choice;
}

static void leave_to_daemon(struct channel *channel, const struct message *message)
{
	char duration[16];

	/* An older daemon refuses this, and keeps the message all the same. */
	channel_sync(channel);
	channel_send(channel, NULL, "lines %s", paging_alignment_names[message->alignment]);
	channel->excused = channel->sent;
	snprintf(duration, sizeof duration, "%dms", message->lifetime);
	channel_send_words(channel,
			   (const char *const[]){ message->name,
						  message->lifetime < 0 ? NULL : duration, NULL },
			   "keep");
	channel_print_note(channel);
}

/* LCDd refuses the question. */
static int64_t ask_time_until_panel_starts(struct channel *channel)
{
	char milliseconds[16] = "0";

	channel_sync(channel);
	channel_send(channel, NULL, "panel");
	channel->excused = channel->sent;
	channel_sync(channel);
	sscanf(channel->answer, "panel %*s %*s %*s %15s", milliseconds);
	return words_leading_int(milliseconds) * MILLISECOND;
}

static void stay_connected(struct channel *channel, int lifetime)
{
	int64_t end = NEVER;

	if (lifetime >= 0) {
		end = ask_time_until_panel_starts(channel) + lifetime * MILLISECOND;
		end += clock_now();
	}
	if (channel_sync(channel))
		channel_idle_until(channel, end);
}

static int run(const struct options *options)
{
	struct message message = {
		.name = options->value[OPTION_NAME] ? options->value[OPTION_NAME] : DEFAULT_MESSAGE,
		.priority = options_priority(options, "foreground"),
		.alignment = choose_alignment(options),
		.lifetime = options_milliseconds(options, OPTION_FOR, -1),
	};
	struct channel channel;

	find_daemon(&channel, options);
	split_rows(&message, options);
	if (channel_greet(&channel, message.name))
		put_message(&channel, &message);
	free(message.rows);
	if (channel.is_control)
		leave_to_daemon(&channel, &message);
	else
		stay_connected(&channel, message.lifetime);
	return channel_finish(&channel);
}

const struct subcommand show_subcommand = {
	.name = "show",
	.usage = "[OPTION...] ROW...",
	.summary = "Show a message, and leave it there",
	.help = "Each argument is a row. A row that is too long scrolls. If there are more rows\n"
		"than the panel has, they are shown in turn. The message hides most other screens\n"
		"until you clear it, unless you give --for or --priority info. With --host or\n"
		"--port, which LCDd needs, it shows only for as long as the command runs.\n\n"
		"Examples:\n"
		"  lcdmux show \"Backup done\" \"3 GB\"\n"
		"  lcdmux show --for 10s --priority alert --name disk \"Disk full\"\n\n"
		"Options:\n"
		"  --for TIME       Remove the message after this time, such as 10s or 5m.\n"
		"  --name NAME      Name the message. It replaces only a message of that name.\n"
		"  --align WHERE    Align the rows left, center or right. The default is "
		"left.\n" PRIORITY_HELP("foreground"),
	.options = TAKES(FOR) | TAKES(PRIORITY) | TAKES(NAME) | TAKES(ALIGN),
	.least = 1,
	.most = ANY_NUMBER,
	.run = run,
};
