#include "clients/screens/actions.h"

#include <string.h>

#include "clients/lib/allocate.h"
#include "clients/lib/rows.h"
#include "clients/screens/denial.h"
#include "common/words.h"
#include "protocol/reply.h"

#define ANSWER_SCREEN "answer"
enum { ANSWER_TICKS = 24, LABEL_CELLS_MAX = 200 };

#define YES "yes"

struct action_run {
	LIST_ENTRY(action_run) link;
	struct actions *actions;
	const struct action_config *config; /* NULL after a reload */
	char *label, *command;
	bool is_in_menu;
	struct child *child;
};

static const struct config *config_of(const struct actions *actions)
{
	return actions->sources->values.config;
}

void actions_init(struct actions *actions, struct sources *sources)
{
	*actions = (struct actions){ .sources = sources, .answer_ends = NEVER };
}

static void destroy_run(struct action_run *run)
{
	LIST_REMOVE(run, link);
	free(run->label);
	free(run->command);
	free(run);
}

void actions_finish(struct actions *actions)
{
	for (struct action_run *run = LIST_FIRST(&actions->runs), *next; run; run = next) {
		next = LIST_NEXT(run, link);
		child_destroy(run->child);
		destroy_run(run);
	}
	free(actions->answer_label);
}

void actions_switch_file(struct actions *actions, struct sources *sources)
{
	struct action_run *run;

	LIST_FOREACH(run, &actions->runs, link)
		run->config = NULL;
	actions->sources = sources;
	actions->is_menu_sent = false;
}

void actions_note_connection(struct actions *actions)
{
	actions->entry_count = 0;
	actions->is_menu_sent = false;
	actions->answer_ends = NEVER;
}

/* The menu's entry in that place, from 0, or NULL. */
static const struct action_config *find_entry(const struct config *config, int place)
{
	for (int i = 0; i < config->action_count; i++)
		if (config->actions[i].screen == IN_MENU && place-- == 0)
			return &config->actions[i];
	return NULL;
}

/* The text is set apart, as one that begins with a dash would be taken for an option. */
static void add_item(struct channel *channel, const char *menu, const char *id, const char *text,
		     const char *result)
{
	char *clean = rows_clean(channel, text, LABEL_CELLS_MAX);

	channel_send(channel, NULL, "menu_add_item \"%s\" %s %s", menu, id,
		     result ? "action" : "menu");
	channel_send(channel, clean, "menu_set_item \"%s\" %s -text", menu, id);
	if (result)
		channel_send(channel, NULL, "menu_set_item \"%s\" %s -menu_result %s", menu, id,
			     result);
	free(clean);
}

static void add_entry(struct channel *channel, const struct action_config *entry, int number)
{
	char id[16], no[16], yes[16];

	snprintf(id, sizeof id, "%d", number);
	snprintf(no, sizeof no, "no%d", number);
	snprintf(yes, sizeof yes, YES "%d", number);
	add_item(channel, "", id, entry->label, entry->asks_first ? NULL : "quit");
	if (!entry->asks_first)
		return;
	add_item(channel, id, no, "No", "close");
	add_item(channel, id, yes, "Yes", "quit");
}

/* The panel's menu lists a client under its name. */
static void send_menu(struct actions *actions, struct channel *channel)
{
	const struct config *config = config_of(actions);
	const struct action_config *entry = find_entry(config, 0);
	char *name = rows_clean(channel, entry ? config->menu_title : "screens", COLUMNS_MAX);

	for (; actions->entry_count; actions->entry_count--)
		channel_send(channel, NULL, "menu_del_item \"\" %d", actions->first_id++);
	actions->is_menu_sent = true;
	channel_send(channel, name, "client_set -name");
	free(name);
	for (; entry; entry = find_entry(config, ++actions->entry_count))
		add_entry(channel, entry, actions->first_id + actions->entry_count);
}

static void outdate_list(struct schedule *schedule, const struct value_list *list)
{
	for (int i = 0; i < list->count; i++)
		schedule_outdate(schedule, list->values[i]);
}

/* A key has probably changed what its screen shows. The menu may have changed anything. */
static void outdate_values(struct sources *sources, const struct action_config *action)
{
	const struct config *config = sources->values.config;

	if (!action || action->screen == IN_MENU) {
		for (int i = 0; i < config->value_count; i++)
			schedule_outdate(&sources->schedule, i);
		return;
	}

	const struct screen_config *screen = &config->screens[action->screen];
	outdate_list(&sources->schedule, &screen->deciders);
	for (int y = 0; y < screen->row_count; y++)
		outdate_list(&sources->schedule, &screen->rows[y].uses);
}

/* problem is NULL after a success. The cure for a denial is too long for the panel. */
static void tell(const struct action_run *run, struct error *problem, const char *complaint)
{
	struct actions *actions = run->actions;

	if (run->is_in_menu) {
		free(actions->answer_label);
		actions->answer_label = allocate_text(run->label);
		error_set(&actions->answer, "%s%s", problem ? "Failed: " : "Done",
			  problem ? problem->text : "");
	}
	if (problem) {
		denial_add_cure(problem, complaint);
		tell_user("%s %s: %s", run->is_in_menu ? "menu entry" : "key", run->label,
			  problem->text);
	}
	loop_step_now(actions->sources->workers->loop);
}

static void on_end(void *context, int wait_status, const char *complaint)
{
	struct action_run *run = context;
	struct error problem;

	outdate_values(run->actions->sources, run->config);
	child_describe_end(wait_status, complaint, &problem);
	tell(run, wait_status ? &problem : NULL, complaint);
	destroy_run(run);
}

/* One from before a reload is known by its command. */
static struct action_run *find_run(const struct actions *actions,
				   const struct action_config *action)
{
	struct action_run *run;

	LIST_FOREACH(run, &actions->runs, link)
		if (run->config ? run->config == action
				: strcmp(run->command, action->command) == 0)
			return run;
	return NULL;
}

/* While its command runs, a key does nothing, so that a held one cannot pile up runs. */
static void start(struct actions *actions, const struct action_config *action, const char *line)
{
	struct children *children = &actions->sources->workers->children;
	bool is_running = find_run(actions, action);
	struct error error = { "it is still running" };

	if (is_running && action->screen != IN_MENU)
		return;
	/* The answer to an earlier choice would be taken for this one's. */
	if (action->screen == IN_MENU && actions->answer_ends != NEVER)
		actions->answer_ends = 0;

	struct action_run *run = allocate(1, sizeof *run);
	struct child_request request = { .command = action->command,
					 .line = line,
					 .may_linger = true,
					 .on_end = on_end,
					 .context = run };
	*run = (struct action_run){ .actions = actions,
				    .config = action,
				    .label = allocate_text(action->label),
				    .command = allocate_text(action->command),
				    .is_in_menu = action->screen == IN_MENU };
	LIST_INSERT_HEAD(&actions->runs, run, link);
	if (children_count_lingering(children) >= ACTIONS_RUNNING_MAX)
		error_set(&error, "%d commands are running already", ACTIONS_RUNNING_MAX);
	else if (!is_running)
		run->child = child_start(children, &request, &error);
	if (run->child)
		return;
	tell(run, &error, "");
	destroy_run(run);
}

static void start_for_page(struct actions *actions, const struct action_config *action,
			   const struct pages *pages, const struct page *page)
{
	char line[PASSAGE_LINE_MAX + 1];

	if (page->screen->each.value == NO_VALUE) {
		start(actions, action, NULL);
		return;
	}

	/* The page of a value that has failed has no line to act on. */
	const struct passage *passage =
		values_passage(pages_scope(pages, page), page->screen->each.value);
	if (!passage)
		return;
	passage_copy_line(passage, line);
	start(actions, action, passage->json ? passage->text : line);
}

/* lcdmuxd names the screen after the key. LCDd does not. */
static void take_key(struct actions *actions, const struct slots *slots, const char *shown,
		     const char *event)
{
	const struct config *config = config_of(actions);
	const char *blank = strchrnul(event, ' ');
	const struct slot *slot = slots_find(slots, *blank ? blank + 1 : shown);
	char key[80];

	snprintf(key, sizeof key, "%.*s", (int)(blank - event), event);
	for (int i = 0; slot && i < config->action_count; i++) {
		const struct action_config *action = &config->actions[i];

		if (action->screen != IN_MENU &&
		    &config->screens[action->screen] == slot->page.screen &&
		    strcmp(action->label, key) == 0)
			start_for_page(actions, action, slots->pages, &slot->page);
	}
}

/* A choice in the menu of an earlier file must not run a command of this one. */
static void take_choice(struct actions *actions, const char *id)
{
	bool is_yes = strncmp(id, YES, strlen(YES)) == 0;
	int64_t number;

	if (!actions->is_menu_sent || !words_number(is_yes ? id + strlen(YES) : id, 10,
						    actions->first_id, INT32_MAX, &number))
		return;

	const struct action_config *entry =
		find_entry(config_of(actions), (int)number - actions->first_id);
	if (entry && entry->asks_first == is_yes)
		start(actions, entry, NULL);
}

void actions_take_event(struct actions *actions, const struct slots *slots, const char *shown,
			const char *line)
{
	static const char selection[] = "select ";
	const char *rest;

	if (reply_classify(line, &rest) == REPLY_KEY)
		take_key(actions, slots, shown, rest);
	else if (strncmp(rest, selection, strlen(selection)) == 0)
		take_choice(actions, rest + strlen(selection));
}

/* It outranks alerts, as the user is waiting for it. Returns its time in ticks. */
static int show_answer(const struct actions *actions, struct channel *channel)
{
	int rows = MIN(channel->height, 2);
	int widest = cells_width(actions->answer.text);

	rows_add_screen(channel, ANSWER_SCREEN, "hidden", rows);
	if (rows > 1)
		rows_set(channel, ANSWER_SCREEN, 1, 1, channel->width, actions->answer_label);
	rows_set(channel, ANSWER_SCREEN, rows, 1, channel->width, actions->answer.text);
	channel_send(channel, NULL, "screen_set " ANSWER_SCREEN " -priority input");
	return MAX(rows_scroll_time(channel, widest), ANSWER_TICKS);
}

int64_t actions_paint(struct actions *actions, struct channel *channel, int64_t now)
{
	bool shows = actions->answer_ends != NEVER;

	if (!actions->is_menu_sent)
		send_menu(actions, channel);
	if (shows && (now >= actions->answer_ends || actions->answer_label)) {
		channel_send(channel, NULL, "screen_del " ANSWER_SCREEN);
		actions->answer_ends = NEVER;
	}
	if (actions->answer_label)
		actions->answer_ends = now + show_answer(actions, channel) * ROWS_TICK;
	free(actions->answer_label);
	actions->answer_label = NULL;
	return actions->answer_ends;
}
