#include <stdlib.h>

#include "clients/connection.h"
#include "clients/subcommand.h"
#include "protocol/command.h"

static int run(const struct options *options)
{
	const char *name = options->value[OPTION_NAME];
	struct connection connection;

	if (name && options->value[OPTION_ALL])
		quit(EXIT_USAGE, "give either --name or --all");
	connection_require_control(&connection, options);
	if (!name && !options->value[OPTION_ALL])
		name = DEFAULT_MESSAGE;
	connection_send(&connection, name, "clear");
	connection_print_note(&connection);
	return connection_finish(&connection);
}

const struct subcommand clear_subcommand = {
	.name = "clear",
	.usage = "[--name NAME | --all]",
	.summary = "Remove a message that show left",
	.help = "  --name NAME      the message of this name, not the one shown without a name\n"
		"  --all            every message\n\n"
		"Examples:\n"
		"  lcdmux clear\n"
		"  lcdmux clear --name disk\n",
	.options = TAKES(NAME) | TAKES(ALL),
	.run = run,
};
