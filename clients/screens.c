#include <locale.h>

#include "clients/connection.h"
#include "clients/screens/client.h"
#include "clients/screens/config_file.h"
#include "clients/screens/once.h"
#include "clients/subcommand.h"
#include "common/words.h"

#define USUAL_FILE SYSCONFDIR "/lcdmux-screens.conf"

static int run(const struct options *options)
{
	const char *path = options->count ? options->words[0] : USUAL_FILE;
	const char *size = options->value[OPTION_SIZE];
	int width = 16, height = 2;
	struct error error;

	if (size && !options->value[OPTION_ONCE])
		quit(EXIT_USAGE, "--size goes with --once; otherwise the daemon tells the size");
	if (size && (!words_size(size, &width, &height) || width < 1 || width > COLUMNS_MAX ||
		     height < 1 || height > ROWS_MAX))
		quit(EXIT_USAGE, "--size takes COLUMNSxROWS, such as 20x4");

	/* For the names of days and months. Numbers keep their point. */
	setlocale(LC_TIME, "");

	struct config *config = config_file_load(path, &error);
	if (!config)
		quit(EXIT_FAILURE, "%s", error.text);
	if (!options->value[OPTION_ONCE])
		return client_run(config, path, options);

	int status = once_run(config, width, height);
	config_destroy(config);
	return status;
}

const struct subcommand screens_subcommand = {
	.name = "screens",
	.usage = "[OPTION...] [FILE]",
	.summary = "Show your own values, as an ini file describes them",
	.help = "Without a FILE, it reads " USUAL_FILE ".\n"
		"The manual's page screens.md describes the file. The command runs until it is\n"
		"stopped, and reconnects when the daemon restarts. SIGHUP makes it read the file\n"
		"again.\n\n"
		"Examples:\n"
		"  lcdmux screens --once my.conf\n"
		"  lcdmux screens my.conf\n\n"
		"Options:\n"
		"  --once           Read each value once, print each page, and exit.\n"
		"  --size SIZE      Give the panel's size for --once. The default is 16x2.\n"
		"  --wait           Wait for a daemon that is not running yet.\n",
	.options = TAKES(ONCE) | TAKES(SIZE) | TAKES(WAIT),
	.most = 1,
	.run = run,
};
