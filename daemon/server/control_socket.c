#include "daemon/server/control_socket.h"

#include <errno.h>
#include <grp.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

/* Whoever owned the folder could put a socket of their own in the place of ours. */
static bool make_folder(const char *path, struct error *error)
{
	char copy[CONTROL_PATH_MAX];
	struct stat status;

	snprintf(copy, sizeof copy, "%s", path);
	const char *folder = dirname(copy);
	if ((mkdir(folder, 0755) < 0 && errno != EEXIST) || lstat(folder, &status) < 0)
		return fail(error, "%s: %s", folder, strerror(errno));
	return (S_ISDIR(status.st_mode) && status.st_uid == geteuid()) ||
	       fail(error, "%s is not a folder of this user's", folder);
}

/* A daemon that was killed, or that had dropped its privileges, leaves its socket behind. */
static bool remove_if_stale(const struct sockaddr_un *address, struct error *error)
{
	struct stat status;

	if (lstat(address->sun_path, &status) < 0)
		return true;
	if (!S_ISSOCK(status.st_mode))
		return fail(error, "it exists, and is not a socket");
	int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (probe < 0)
		return fail(error, "%s", strerror(errno));
	bool stale = connect(probe, (const struct sockaddr *)address, sizeof *address) < 0 &&
		     errno == ECONNREFUSED;
	close(probe);
	if (stale)
		unlink(address->sun_path);
	return stale || fail(error, "another lcdmuxd is using it");
}

int control_socket_open(const char *path, bool own_folder, struct error *error)
{
	struct sockaddr_un address;

	if (!control_path_address(path, &address, error) ||
	    (own_folder && !make_folder(path, error)) || !remove_if_stale(&address, error))
		return -1;
	const struct group *group = geteuid() == 0 ? getgrnam(CONTROL_SOCKET_GROUP) : NULL;
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	mode_t mask = umask(0777 & ~0660);
	bool listening = fd >= 0 && bind(fd, (struct sockaddr *)&address, sizeof address) == 0 &&
			 (!group || lchown(path, 0, group->gr_gid) == 0) &&
			 listen(fd, SOMAXCONN) == 0;

	umask(mask);
	if (listening)
		return fd;
	error_set(error, "%s", strerror(errno));
	if (fd >= 0)
		close(fd);
	return -1;
}
