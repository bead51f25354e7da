#include "daemon/detect/replacing.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/detect/dialogue.h"

enum { NAME_SIZE = PATH_MAX + 32 };

struct manner {
	struct text_format format;
	struct stat status;
};

static bool fill_file(FILE *file, const char *text, const struct manner *manner)
{
	const struct stat *status = &manner->status;

	if (fchown(fileno(file), status->st_uid, status->st_gid) < 0 ||
	    fchmod(fileno(file), status->st_mode & 07777) < 0)
		return false;
	return text_file_write(file, text, manner->format) && fflush(file) == 0 &&
	       fsync(fileno(file)) == 0;
}

static bool write_whole(const char *path, const char *text, const struct manner *manner,
			struct error *error)
{
	char unfinished[NAME_SIZE + 8];

	snprintf(unfinished, sizeof unfinished, "%s.XXXXXX", path);

	int fd = mkstemp(unfinished);
	if (fd < 0)
		return fail(error, "cannot write %s: %s", path, strerror(errno));

	FILE *file = fdopen(fd, "w");
	bool is_written = file && fill_file(file, text, manner) && rename(unfinished, path) == 0;
	if (!is_written) {
		error_set(error, "cannot write %s: %s", path, strerror(errno));
		unlink(unfinished);
	}
	if (file)
		fclose(file);
	else
		close(fd);
	return is_written;
}

/* An earlier copy is never written over. */
static bool keep_copy(const char *path, const char *text, const struct manner *manner,
		      struct error *error)
{
	char copy[NAME_SIZE];
	struct stat ignored;

	snprintf(copy, sizeof copy, "%s.old", path);
	for (int number = 2; lstat(copy, &ignored) == 0; number++)
		snprintf(copy, sizeof copy, "%s.old%d", path, number);
	if (!write_whole(copy, text, manner, error))
		return false;
	dialogue_say("The old file is kept as %s.", copy);
	return true;
}

bool replacing_write(const char *path, const char *text, const char *old_text,
		     struct text_format format, struct error *error)
{
	struct manner manner = { .format = format };
	char real[PATH_MAX];

	if (realpath(path, real))
		path = real;
	if (stat(path, &manner.status) < 0)
		manner.status =
			(struct stat){ .st_mode = 0644, .st_uid = (uid_t)-1, .st_gid = (gid_t)-1 };
	if (old_text && !keep_copy(path, old_text, &manner, error))
		return false;
	return write_whole(path, text, &manner, error);
}
