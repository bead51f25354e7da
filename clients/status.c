#include "clients/connection.h"
#include "clients/subcommand.h"

static int run(const struct options *options)
{
	struct link link;

	link_require_control(&link, options);
	link_send(&link, options->value[OPTION_JSON] ? "json" : "text", "status");
	link_print_data(&link);
	return link_conclude(&link);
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
