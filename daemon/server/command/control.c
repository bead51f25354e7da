/* The commands that only the control socket has. */
#include "common/words.h"
#include "daemon/server/command/handlers.h"
#include "daemon/server/key_names.h"
#include "daemon/server/view/snapshot.h"

/* A status has room for every client that the limit allows, with several screens each. */
enum { STATUS_BYTES_PER_CLIENT = 1024, STATUS_CLIENTS_MIN = 1024 };

enum format { FORMAT_TEXT, FORMAT_JSON, FORMAT_SVG };
static const char *const format_names[] = { "text", "json", "svg", NULL };

bool command_press(struct session *session, const struct command *command, struct error *error)
{
	struct hub *hub = session->hub;

	hub_choose_screen(hub, hub->scene->now);
	if (!key_names_check(hub->settings, hub->scene, command->argument[0], error))
		session_note(session, "%s", error->text);
	hub_press(hub, command->argument[0], hub->scene->now);
	return true;
}

static bool send_document(struct session *session, struct evbuffer *document, enum format format)
{
	if (format == FORMAT_JSON)
		evbuffer_add(document, "\n", 1);
	session_send_data(session, document);
	evbuffer_free(document);
	return true;
}

bool command_status(struct session *session, const struct command *command, struct error *error)
{
	int format = words_find(format_names, command->argument[0]);
	struct status status;

	if (format != FORMAT_TEXT && format != FORMAT_JSON)
		return fail(error, "status takes text or json");
	struct json json = { .out = evbuffer_new() };
	if (!json.out)
		return fail(error, "Out of memory");
	hub_choose_screen(session->hub, session->hub->scene->now);
	hub_status(session->hub, &status);
	size_t size_max = (size_t)MAX(status.settings->limits.clients, STATUS_CLIENTS_MIN) *
			  STATUS_BYTES_PER_CLIENT;
	if (format == FORMAT_JSON)
		status_json(&json, NULL, &status, size_max);
	else
		status_text(json.out, &status, size_max);
	return send_document(session, json.out, (enum format)format);
}

bool command_snapshot(struct session *session, const struct command *command, struct error *error)
{
	int format = words_find(format_names, command->argument[0]);
	struct panel_report report;

	if (format < 0)
		return fail(error, "snapshot takes text, json or svg");
	struct json json = { .out = evbuffer_new() };
	if (!json.out)
		return fail(error, "Out of memory");
	hub_report_panel(session->hub, &report);
	if (format == FORMAT_JSON)
		snapshot_json(&json, NULL, &report.glass);
	else if (format == FORMAT_SVG)
		snapshot_svg(json.out, &report.glass);
	else
		snapshot_text(json.out, &report.glass, false);
	return send_document(session, json.out, (enum format)format);
}

static bool parse_terminal_size(const struct command *command, int64_t *columns, int64_t *lines)
{
	if (command->count < 2)
		return false;
	if (!words_number(command->argument[0], 10, 1, UINT16_MAX, columns))
		return false;
	return words_number(command->argument[1], 10, 1, UINT16_MAX, lines);
}

bool command_watch(struct session *session, const struct command *command, struct error *error)
{
	int64_t columns = 0, lines = 0;

	if (command->count && !parse_terminal_size(command, &columns, &lines))
		return fail(error, "watch takes the terminal's columns and lines, or nothing");
	if (!session->last_frame)
		session->last_frame = evbuffer_new();
	if (!session->last_frame)
		return fail(error, "Out of memory");
	evbuffer_drain(session->last_frame, SIZE_MAX);
	session->terminal = (struct ansi_terminal){ .columns = (int)columns,
						    .lines = (int)lines,
						    .truecolor = command->count > 2 };
	session->watching = true;
	session_update_watch(session);
	return true;
}

static void note_if_offline(struct session *session)
{
	struct panel_report report;

	hub_report_panel(session->hub, &report);
	if (!report.online && report.errors)
		session_note(session,
			     "the panel is offline, so this takes effect when it is back: %s",
			     report.last_error.text);
}

bool command_lines(struct session *session, const struct command *command, struct error *error)
{
	int alignment = words_find(paging_alignment_names, command->argument[0]);

	if (alignment < 0)
		return fail(error, "lines takes left, center or right");
	session->form = (struct message_form){ true, (enum alignment)alignment };
	return true;
}

bool command_keep(struct session *session, const struct command *command, struct error *error)
{
	struct hub *hub = session->hub;
	const char *name = command->argument[0];
	int lifetime = 0;

	if (!session->client)
		return fail(error, "Say hello first");
	if (command->count > 1 && !words_duration(command->argument[1], &lifetime))
		return fail(error, "The duration is a time such as 10s, 5m or 1h");
	if (!messages_have_room(&hub->messages, name, error))
		return false;
	int64_t expires = command->count > 1 ? hub->scene->now + lifetime * MILLISECOND : NEVER;
	if (!messages_keep(&hub->messages, name, session->client, session->form, expires, error))
		return false;
	programs_withdraw(&session->program);
	menu_remove_client(hub->menu, session->client);
	session->client = NULL;
	session->form = (struct message_form){ 0 };
	note_if_offline(session);
	return true;
}

bool command_leave(struct session *session, const struct command *command, struct error *error)
{
	if (!session->client)
		return fail(error, "Say hello first");
	return programs_claim(&session->hub->programs, &session->program, session->client,
			      command->argument[0], command->argument[1], error);
}

static void note_unknown_message(struct session *session, const char *name)
{
	enum { NAMES_LISTED = 8 };
	const struct message *message;
	char names[300] = "";
	int count = 0;

	LIST_FOREACH(message, &session->hub->messages.list, link) {
		if (count == NAMES_LISTED) {
			words_append(names, sizeof names, " and more");
			break;
		}
		words_append(names, sizeof names, "%s\"%.30s\"", count++ ? ", " : "",
			     message->name);
	}
	if (strcmp(name, DEFAULT_MESSAGE) != 0)
		session_note(session, "there is no message named \"%.60s\"%s%s", name,
			     count ? "; the messages are " : ", nor any other", names);
	else if (count)
		session_note(
			session,
			"nothing was cleared, as each message has a name: %s; give --name or --all",
			names);
}

bool command_clear(struct session *session, const struct command *command,
		   struct error *error UNUSED)
{
	const char *name = command->argument[0];

	if (name && !index_find(&session->hub->messages.index, name))
		note_unknown_message(session, name);
	messages_clear(&session->hub->messages, name);
	return true;
}

bool command_light(struct session *session, const struct command *command, struct error *error)
{
	struct light_request request;

	if (!light_parse_request(&request, command->argument[0]))
		return fail(error, "light takes on, off, auto or a percentage");
	scene_request_light(session->hub->scene, request);
	note_if_offline(session);

	int64_t wait = hub_levels_wait_until(session->hub) - session->hub->scene->now;
	if (wait > 0)
		session_note(
			session,
			"this display writes each change of its light to an EEPROM, which wears "
			"out. There have been many, so this one is made in %d minutes",
			(int)(wait / (60 * SECOND)) + 1);
	return true;
}

static bool send_text(struct session *session, const char *text, struct error *error)
{
	struct evbuffer *document = evbuffer_new();

	if (!document)
		return fail(error, "Out of memory");
	evbuffer_add_printf(document, "%s", text);
	return send_document(session, document, FORMAT_TEXT);
}

bool command_addresses(struct session *session, const struct command *command UNUSED,
		       struct error *error)
{
	return send_text(session, session->hub->addresses, error);
}

bool command_device(struct session *session, const struct command *command UNUSED,
		    struct error *error)
{
	struct panel_report report;

	hub_report_panel(session->hub, &report);
	return send_text(session, report.online ? report.device : "", error);
}

bool command_note(struct session *session, const struct command *command UNUSED,
		  struct error *error UNUSED)
{
	session_send_note(session);
	return true;
}
