/* The commands that claim keys. */
#include "daemon/command/commands.h"

static bool speaks_0_4(const struct session *session)
{
	return session->protocol == PROTOCOL_0_4;
}

/* Protocol 0.3 has one success after any errors, and 0.4 a reply for each key. */
bool command_client_add_key(struct session *session, const struct command *command,
			    struct error *error)
{
	char **key = command->argument;
	bool exclusive = strcmp(*key, "-exclusively") == 0;

	if (**key == '-' && !exclusive && strcmp(*key, "-shared") != 0)
		session_refuse(session, "Invalid option: it is -shared or -exclusively");
	for (key += **key == '-'; *key; key++) {
		bool claimed = keys_claim(session->client, *key, exclusive, error);

		if (!claimed || speaks_0_4(session))
			commands_answer(session, claimed, error);
	}
	if (!speaks_0_4(session) || (command->count == 1 && *command->argument[0] == '-'))
		session_succeed(session);
	return true;
}

bool command_client_del_key(struct session *session, const struct command *command,
			    struct error *error UNUSED)
{
	for (char **key = command->argument; *key; key++)
		keys_release(session->client, *key);
	return commands_conclude(session, true);
}

bool command_key_add(struct session *session, const struct command *command, struct error *error)
{
	struct screen *screen = commands_find_screen(session, command->argument[0], error);
	bool claimed = screen;

	for (char **key = command->argument + 1; claimed && *key; key++)
		claimed = keys_claim_for_screen(screen, *key, error);
	return commands_conclude(session, claimed);
}

bool command_key_del(struct session *session, const struct command *command, struct error *error)
{
	struct screen *screen = commands_find_screen(session, command->argument[0], error);

	for (char **key = command->argument + 1; screen && *key; key++)
		commands_answer(session, keys_release_for_screen(screen, *key, error), error);
	return screen;
}
