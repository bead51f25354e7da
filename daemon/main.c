/* lcdmuxd: shares one character LCD among many programs. */
#include <stdlib.h>

#include "common/tty.h"
#include "daemon/detect/detect.h"
#include "daemon/service/check_config.h"
#include "daemon/service/daemon.h"

enum { EXIT_USAGE = 2 };

static int report_fatal(const struct error *error, int status)
{
	log_unlimited(LEVEL_FATAL, error->text);
	return status;
}

static int finish_output(void)
{
	return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int argc, char **argv)
{
	static struct flags flags;
	static struct settings settings;
	static struct profile profile; /* a panel thread that is stuck outlasts this call */
	struct warnings warnings = { 0 };
	struct error error;

	tty_open_standard_streams();
	if (!flags_parse(&flags, argc, argv, &error))
		return report_fatal(&error, EXIT_USAGE);
	if (flags.action == ACTION_HELP) {
		flags_print_help(stdout);
		return finish_output();
	}
	if (flags.action == ACTION_VERSION) {
		puts("lcdmuxd " PACKAGE_VERSION);
		return finish_output();
	}
	if (flags.action != ACTION_RUN)
		log_wait_for_reader();
	if (!load_settings(&flags.sources, &settings, &profile, &warnings, &error))
		return report_fatal(&error, EXIT_FAILURE);
	if (flags.action == ACTION_CHECK_CONFIG) {
		check_config_print(&settings, &warnings);
		return finish_output();
	}
	if (flags.action == ACTION_DETECT) {
		warnings_discard(&warnings);
		if (!detect_run(&settings, &flags.sources, flags.file_to_save, &error))
			return report_fatal(&error, EXIT_FAILURE);
		return finish_output();
	}
	if (!daemon_run(&flags, &settings, &profile, &warnings, &error))
		return report_fatal(&error, EXIT_FAILURE);
	return EXIT_SUCCESS;
}
