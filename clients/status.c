#include "clients/lib/channel.h"
#include "clients/lib/subcommand.h"

static int run(const struct options *options)
{
	struct connection connection;

	connection_require_control(&connection, options);
	connection_send(&connection, options->value[OPTION_JSON] ? "json" : "text", "status");
	connection_print_data(&connection);
	return connection_finish(&connection);
}

const struct subcommand status_subcommand = {
	.name = "status",
	.usage = "[--json]",
	.summary = "Describe the panel, its health, the clients and their screens",
	.help = "Examples:\n"
		"  lcdmux status\n"
		"  lcdmux status --json | jq .backend.online\n",
	.options = TAKES(JSON),
	.run = run,
};
