#include "daemon/service/pid_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static bool fill(int fd, struct error *error)
{
	struct stat status;

	/* Root must not write through a link that another user has put there. */
	if (fstat(fd, &status) < 0 || !S_ISREG(status.st_mode) || status.st_nlink != 1)
		return fail(error, "it is not a plain file");
	if (flock(fd, LOCK_EX | LOCK_NB) < 0)
		return fail(error, "another lcdmuxd is using it");
	if (ftruncate(fd, 0) < 0 || dprintf(fd, "%d\n", getpid()) < 0)
		return fail(error, "%s", strerror(errno));
	return true;
}

bool pid_file_write(struct pid_file *file, const char *path, struct error *error)
{
	file->fd = open(path, O_WRONLY | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0644);
	if (file->fd < 0)
		return fail(error, "cannot write the pid file %s: %s", path, strerror(errno));
	if (!fill(file->fd, error)) {
		close(file->fd);
		return fail(error, "cannot write the pid file %s: %s", path, error->text);
	}
	/* The daemon leaves its folder when it detaches. */
	if (!realpath(path, file->path))
		snprintf(file->path, sizeof file->path, "%s", path);
	return true;
}

void pid_file_remove(struct pid_file *file)
{
	if (!*file->path)
		return;
	if (ftruncate(file->fd, 0) == 0)
		unlink(file->path);
	close(file->fd);
}
