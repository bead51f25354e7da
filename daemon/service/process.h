/* Becoming a daemon without systemd's help: detaching, and dropping privileges. */
#pragma once

#include "common/error.h"

/*
 * Goes on in a child. The parent waits, and exits with 0 only once the child calls process_ready(),
 * so that whoever started us sees a failure to start. It must come before any thread.
 */
bool process_detach(struct error *error);
void process_ready(void);

/* Whether standard output goes to the journal or to a container's log, where no picture belongs. */
bool process_output_is_a_log(void);

/* Makes room for as many clients as the system will allow. */
void process_raise_file_limit(void);

/* What opening a device again will take. Either may be NULL. */
struct device_need {
	const char *path;
	const char *usual_group; /* for while the device is missing */
};

/* It does nothing unless we are root and the user is not. */
bool process_become(const char *user, const struct device_need *needs, int count,
		    struct error *error);
