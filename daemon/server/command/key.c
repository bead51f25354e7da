/* The commands that claim keys. */
#include "daemon/server/command/handlers.h"

/* Protocol 0.3 has one success after any errors, and 0.4 a reply for each key. */
bool command_client_add_key(struct session *session, const struct command *command,
			    struct error *error)
{
	bool replies_for_each = session->protocol == PROTOCOL_0_4;
	bool exclusive = false;
	char **key = command->argument;

	if (**key == '-') {
		exclusive = strcmp(*key, "-exclusively") == 0;
		if (!exclusive && strcmp(*key, "-shared") != 0)
			session_refuse(session, "Invalid option: it is -shared or -exclusively");
		key++;
	}
	if (!*key)
		replies_for_each = false;
	for (; *key; key++) {
		if (!keys_claim(session->client, *key, exclusive, error))
			session_refuse(session, error->text);
		else if (replies_for_each)
			session_succeed(session);
	}
	if (!replies_for_each)
		session_succeed(session);
	return true;
}

bool command_client_del_key(struct session *session, const struct command *command,
			    struct error *error UNUSED)
{
	for (char **key = command->argument; *key; key++)
		keys_release(session->client, *key);
	return true;
}

bool command_key_add(struct session *session, const struct command *command, struct error *error)
{
	struct screen *screen = command_find_screen(session, command->argument[0], error);

	if (!screen)
		return false;
	for (char **key = command->argument + 1; *key; key++)
		if (!keys_claim_for_screen(screen, *key, error))
			return false;
	return true;
}

bool command_key_del(struct session *session, const struct command *command, struct error *error)
{
	struct screen *screen = command_find_screen(session, command->argument[0], error);

	if (!screen)
		return false;
	for (char **key = command->argument + 1; *key; key++)
		session_report(session, keys_release_for_screen(screen, *key, error), error);
	return true;
}
