/* The commands that are about the conversation itself. */
#include "common/words.h"
#include "daemon/server/command/handlers.h"
#include "protocol/reply.h"

static void reply(struct session *session, const char *text)
{
	session_reply(session, text, strlen(text));
}

bool command_hello(struct session *session, const struct command *command, struct error *error)
{
	const struct hub *hub = session->hub;
	char line[REPLY_MAX];

	if (command->count)
		session_refuse(session, "Extra arguments ignored");
	if (!session_greet(session, error))
		return false;
	reply_format_greeting(line, protocol_names[session->protocol], hub->scene->width,
			      hub->scene->height);
	reply(session, line);
	return true;
}

bool command_bye(struct session *session, const struct command *command UNUSED,
		 struct error *error UNUSED)
{
	session->ended = true;
	return true;
}

bool command_noop(struct session *session, const struct command *command UNUSED,
		  struct error *error UNUSED)
{
	reply(session, "noop complete\n");
	return true;
}

bool command_info(struct session *session, const struct command *command,
		  struct error *error UNUSED)
{
	if (command->count)
		session_refuse(session, "Extra arguments ignored");
	reply(session, "\n");
	return true;
}

bool command_panel(struct session *session, const struct command *command UNUSED,
		   struct error *error UNUSED)
{
	const struct hub *hub = session->hub;
	char line[REPLY_MAX + DEVICE_PATH_MAX] = "";
	const char *bus;
	int address = settings_i2c_address(hub->settings, &bus);

	words_append(line, sizeof line, "panel %s %s %s %d", profile_rom_names[hub->rom],
		     hub->is_split ? "split" : "whole",
		     encoding_names[hub->scene->decoder.encoding],
		     (int)(MAX(hub->scene->now - hub->now, 0) / MILLISECOND));
	if (address >= 0)
		words_append(line, sizeof line, " 0x%02x %s", address, bus);
	reply_clean_event(line);
	words_append(line, sizeof line, "\n");
	reply(session, line);
	return true;
}

/* LCDd 0.5.9 sends these two lines, and does not sleep either. */
bool command_sleep(struct session *session, const struct command *command, struct error *error)
{
	int64_t seconds;
	char line[REPLY_MAX];

	if (!words_number(command->argument[0], 0, INT64_MIN, INT64_MAX, &seconds))
		return fail(error, "sleep takes a number of seconds");
	snprintf(line, sizeof line, "sleeping %d seconds\n", (int)CLAMP(seconds, 1, 60));
	reply(session, line);
	return fail(error, "Ignored: the server never sleeps");
}

static void put_usage(struct session *session, const struct command_spec *spec)
{
	evbuffer_add_printf(session->output, "  %s%s%s\n", spec->name, *spec->arguments ? " " : "",
			    spec->arguments);
}

bool command_help(struct session *session, const struct command *command, struct error *error)
{
	int verb =
		command->count ? command_find(command->argument[0], session->on_control_socket) : 0;

	if (verb < 0)
		return fail(error, "No command is named \"%.40s\"; try help", command->argument[0]);
	if (session_drops_replies(session))
		return true;
	if (command->count) {
		put_usage(session, &command_specs[verb]);
		evbuffer_add_printf(session->output, "%s\n", command_specs[verb].help);
		return true;
	}
	reply(session, "To show a line, type these four:\n"
		       "  hello\n  screen_add s\n  widget_add s w string\n  widget_set s w 1 1 "
		       "\"Hello, world\"\n"
		       "The commands, of which \"help COMMAND\" explains one:\n");
	for (verb = 0; verb < VERB_COUNT; verb++)
		if (session->on_control_socket || command_specs[verb].access != ACCESS_CONTROL)
			put_usage(session, &command_specs[verb]);
	return true;
}
