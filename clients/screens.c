#include <locale.h>
#include <sys/stat.h>
#include <unistd.h>

#include "clients/lib/channel.h"
#include "clients/lib/subcommand.h"
#include "clients/screens/client.h"
#include "clients/screens/config_file.h"
#include "clients/screens/once.h"
#include "common/words.h"

#define USUAL_FILE SYSCONFDIR "/lcdmux-screens.conf"
#define SERVICE_USER "lcdmux-screens"

/* Root may do all that a command tries, so its trial hides what the service would be denied. */
static void suggest_service_user(const char *path, const char *size)
{
	struct stat given, usual;

	if (geteuid() != 0 || stat(path, &given) < 0 || stat(USUAL_FILE, &usual) < 0)
		return;
	if (given.st_dev == usual.st_dev && given.st_ino == usual.st_ino)
		tell_user("that ran as root, who may do more than the service; to try it as the "
			  "service "
			  "does, run: sudo -u " SERVICE_USER " lcdmux screens --once%s%s",
			  size ? " --size " : "", size ? size : "");
}

static int run_once(const char *path, const char *size)
{
	int width = 16, height = 2;
	struct error error;

	if (size && (!words_size(size, &width, &height) || width < 1 || width > COLUMNS_MAX ||
		     height < 1 || height > ROWS_MAX))
		quit(EXIT_USAGE, "--size takes COLUMNSxROWS, such as 20x4");

	struct config *config = config_file_load(path, &error);
	if (!config)
		quit(EXIT_FAILURE, "%s", error.text);

	int status = once_run(config, width, height);
	config_destroy(config);
	suggest_service_user(path, size);
	return status;
}

static int run(const struct options *options)
{
	const char *path = options->count ? options->words[0] : USUAL_FILE;
	bool is_once = options->value[OPTION_ONCE];

	if (options->value[OPTION_SIZE] && !is_once)
		quit(EXIT_USAGE, "--size goes with --once; otherwise the daemon tells the size");
	if (options->value[OPTION_WATCH] && is_once)
		quit(EXIT_USAGE, "--watch keeps running, so it does not go with --once");

	/* For the names of days and months. Numbers keep their point. */
	setlocale(LC_TIME, "");
	if (is_once)
		return run_once(path, options->value[OPTION_SIZE]);
	client_run(path, options);
	return EXIT_SUCCESS;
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
		"  lcdmux screens --watch my.conf\n\n"
		"Options:\n"
		"  --once           Read each value once, print each page, and exit.\n"
		"  --size SIZE      Give the panel's size for --once. The default is 16x2.\n"
		"  --watch          Read the file again whenever it is saved.\n"
		"  --wait           Wait for a daemon that is not running yet.\n",
	.options = TAKES(ONCE) | TAKES(SIZE) | TAKES(WATCH) | TAKES(WAIT),
	.most = 1,
	.run = run,
};
