/* The file that tells an init script which process to signal. */
#pragma once

#include <limits.h>

#include "common/error.h"

struct pid_file {
	char path[PATH_MAX]; /* "" if there is none */
	int fd;		     /* it is locked for as long as we run */
};

/* On a zeroed struct: after detaching, and before privileges are dropped. */
bool pid_file_write(struct pid_file *file, const char *path, struct error *error);

/* Where we may no longer remove the file, it is left empty. */
void pid_file_remove(struct pid_file *file);
