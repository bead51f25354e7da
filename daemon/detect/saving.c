#include "daemon/detect/saving.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/detect/dialogue.h"

/* A link, as to an LCDd.conf, is kept as a link. An earlier copy is never written over. */
static bool keep_old_file(const char *path, struct error *error)
{
	char old[PATH_MAX + 32];
	struct stat status;

	if (lstat(path, &status) < 0)
		return true;
	snprintf(old, sizeof old, "%s.old", path);
	for (int number = 2; lstat(old, &status) == 0; number++)
		snprintf(old, sizeof old, "%s.old%d", path, number);
	if (rename(path, old) < 0)
		return fail(error, "cannot keep %s as %s: %s", path, old, strerror(errno));
	dialogue_say("The old file is kept as %s.", old);
	return true;
}

static bool fill_file(int fd, const char *text)
{
	if (fchmod(fd, 0644) < 0 || dprintf(fd, "%s", text) < 0)
		return false;
	return fsync(fd) == 0;
}

static bool put_in_place(int fd, const char *unfinished, const char *path, const char *text,
			 struct error *error)
{
	if (!fill_file(fd, text))
		return fail(error, "cannot write %s: %s", unfinished, strerror(errno));
	if (!keep_old_file(path, error))
		return false;
	if (rename(unfinished, path) < 0)
		return fail(error, "cannot write %s: %s", path, strerror(errno));
	return true;
}

bool saving_write(const char *path, const char *text, struct error *error)
{
	char unfinished[PATH_MAX + 32];

	snprintf(unfinished, sizeof unfinished, "%s.XXXXXX", path);

	int fd = mkstemp(unfinished);
	if (fd < 0)
		return fail(error, "cannot write %s: %s; the settings are printed above", path,
			    strerror(errno));

	bool is_saved = put_in_place(fd, unfinished, path, text, error);
	close(fd);
	if (!is_saved)
		unlink(unfinished);
	return is_saved;
}
