#include "clients/screens/actions.h"

#include <string.h>

#include "clients/allocate.h"
#include "clients/rows.h"
#include "common/words.h"
#include "protocol/reply.h"

#define ANSWER_SCREEN "answer"
enum { ANSWER_TICKS = 24, LABEL_CELLS_MAX = 200 };

struct action_run {
	struct actions *actions;
	const struct action_config *config;
	struct child *child;
};

static const struct config *config_of(const struct actions *actions)
{
	return actions->sources->values.config;
}

void actions_init(struct actions *actions, struct sources *sources)
{
	const struct config *config = sources->values.config;

	*actions = (struct actions){
		.sources = sources,
		.runs = allocate((size_t)config->action_count, sizeof *actions->runs),
		.answer_ends = NEVER,
	};
	for (int i = 0; i < config->action_count; i++)
		actions->runs[i] = (struct action_run){ actions, &config->actions[i], NULL };
}

void actions_finish(struct actions *actions)
{
	for (int i = 0; i < config_of(actions)->action_count; i++)
		if (actions->runs[i].child)
			child_abandon(actions->runs[i].child);
	free(actions->runs);
}

bool actions_has_menu(const struct config *config)
{
	for (int i = 0; i < config->action_count; i++)
		if (config->actions[i].screen == IN_MENU)
			return true;
	return false;
}

/* The text is set apart, as one that begins with a dash would be taken for an option. */
static void add_item(struct connection *connection, const char *menu, const char *id,
		     const char *text, const char *result)
{
	char *clean = rows_clean(connection, text, LABEL_CELLS_MAX);

	connection_send(connection, NULL, "menu_add_item \"%s\" %s %s", menu, id,
			result ? "action" : "menu");
	connection_send(connection, clean, "menu_set_item \"%s\" %s -text", menu, id);
	if (result)
		connection_send(connection, NULL, "menu_set_item \"%s\" %s -menu_result %s", menu,
				id, result);
	free(clean);
}

/* The item that runs an action has that action's number for its id. */
void actions_add_menu(struct actions *actions, struct connection *connection)
{
	const struct config *config = config_of(actions);

	actions->answer_ends = NEVER;
	for (int i = 0; i < config->action_count; i++) {
		const struct action_config *action = &config->actions[i];
		char id[16], question[16], no[16];

		snprintf(id, sizeof id, "%d", i);
		snprintf(question, sizeof question, "ask%d", i);
		snprintf(no, sizeof no, "no%d", i);
		if (action->screen != IN_MENU)
			continue;
		if (!action->asks_first) {
			add_item(connection, "", id, action->label, "quit");
			continue;
		}
		add_item(connection, "", question, action->label, NULL);
		add_item(connection, question, no, "No", "close");
		add_item(connection, question, id, "Yes", "quit");
	}
}

/* A key has probably changed what its screen shows. The menu may have changed anything. */
static void outdate_values(struct sources *sources, const struct action_config *action)
{
	const struct config *config = sources->values.config;
	struct schedule *schedule = &sources->schedule;

	if (action->screen == IN_MENU) {
		for (int i = 0; i < config->value_count; i++)
			schedule_outdate(schedule, i);
		return;
	}

	const struct screen_config *screen = &config->screens[action->screen];
	pages_for_each_value(screen->rows, screen->row_count, schedule, schedule_outdate);
	for (int i = 0; i < screen->deciders.count; i++)
		schedule_outdate(schedule, screen->deciders.values[i]);
}

/* problem is NULL after a success. */
static void tell(struct action_run *run, const char *problem)
{
	struct actions *actions = run->actions;
	bool is_in_menu = run->config->screen == IN_MENU;

	if (problem)
		tell_user("%s %s: %s", is_in_menu ? "menu entry" : "key", run->config->label,
			  problem);
	if (is_in_menu) {
		actions->answer_label = run->config->label;
		error_set(&actions->answer, "%s%s", problem ? "Failed: " : "Done",
			  problem ? problem : "");
	}
	loop_step_now(actions->sources->loop);
}

static void on_end(void *context, int wait_status, const char *complaint)
{
	struct action_run *run = context;
	struct error problem;

	run->child = NULL;
	outdate_values(run->actions->sources, run->config);
	child_describe_end(wait_status, complaint, &problem);
	tell(run, wait_status ? problem.text : NULL);
}

/* While its command runs, a key does nothing, so that a held one cannot pile up runs. */
static void start(struct action_run *run, const char *line)
{
	struct children *children = &run->actions->sources->loop->children;
	struct child_request request = { .command = run->config->command,
					 .line = line,
					 .may_linger = true,
					 .on_end = on_end,
					 .context = run };
	struct error error;

	if (run->child) {
		if (run->config->screen == IN_MENU)
			tell(run, "it is still running");
		return;
	}
	if (children_count_lingering(children) >= ACTIONS_RUNNING_MAX)
		error_set(&error, "%d commands are running already", ACTIONS_RUNNING_MAX);
	else
		run->child = child_start(children, &request, &error);
	if (!run->child)
		tell(run, error.text);
}

/* lcdmuxd names the screen after the key. LCDd does not. */
static void take_key(struct actions *actions, const struct pages *pages, const char *event)
{
	const struct config *config = config_of(actions);
	const char *blank = strchrnul(event, ' ');
	const struct screen_page *page = *blank ? pages_find(pages, blank + 1) : pages->shown;
	char key[80];

	if (!page)
		return;

	/* The page of a value that has failed has no line to act on. */
	int each = page->screen->each.value;
	const struct passage *passage =
		each == NO_VALUE ? NULL : values_passage(pages_scope(pages, page), each);
	char text[PASSAGE_LINE_MAX + 1], *line = passage ? text : NULL;
	if (each != NO_VALUE && !passage)
		return;
	if (passage)
		passage_copy_line(passage, text);
	snprintf(key, sizeof key, "%.*s", (int)(blank - event), event);
	for (int i = 0; i < config->action_count; i++)
		if (config->actions[i].screen == page->screen - config->screens &&
		    strcmp(config->actions[i].label, key) == 0)
			start(&actions->runs[i], line);
}

void actions_take_event(struct actions *actions, const struct pages *pages, const char *line)
{
	static const char selection[] = "select ";
	const struct config *config = config_of(actions);
	const char *rest;
	int64_t number;

	if (reply_classify(line, &rest) == REPLY_KEY)
		take_key(actions, pages, rest);
	else if (strncmp(rest, selection, strlen(selection)) == 0 &&
		 words_number(rest + strlen(selection), 10, 0, config->action_count - 1, &number) &&
		 config->actions[number].screen == IN_MENU)
		start(&actions->runs[number], NULL);
}

/* It outranks alerts, as the user is waiting for it. Returns its time in ticks. */
static int show_answer(const struct actions *actions, struct connection *connection)
{
	int rows = MIN(connection->height, 2);
	int widest = cells_width(actions->answer.text);

	rows_add_screen(connection, ANSWER_SCREEN, "hidden", rows);
	if (rows > 1)
		rows_set(connection, ANSWER_SCREEN, 1, 1, connection->width, actions->answer_label);
	rows_set(connection, ANSWER_SCREEN, rows, 1, connection->width, actions->answer.text);
	connection_send(connection, NULL, "screen_set " ANSWER_SCREEN " -priority input");
	return MAX(rows_scroll_time(connection, widest), ANSWER_TICKS);
}

int64_t actions_paint(struct actions *actions, struct connection *connection, int64_t now)
{
	bool shows = actions->answer_ends != NEVER;

	if (shows && (now >= actions->answer_ends || actions->answer_label)) {
		connection_send(connection, NULL, "screen_del " ANSWER_SCREEN);
		actions->answer_ends = NEVER;
	}
	if (actions->answer_label)
		actions->answer_ends = now + show_answer(actions, connection) * ROWS_TICK;
	actions->answer_label = NULL;
	return actions->answer_ends;
}
