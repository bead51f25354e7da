#include "common/control_path.h"

#include <errno.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/dial.h"

void control_path_default(char path[CONTROL_PATH_MAX])
{
	const char *service_folder = getenv("RUNTIME_DIRECTORY");
	const char *user_folder = getenv("XDG_RUNTIME_DIR");

	if (service_folder && *service_folder)
		snprintf(path, CONTROL_PATH_MAX, "%s/control", service_folder);
	else if (geteuid() == 0)
		snprintf(path, CONTROL_PATH_MAX, CONTROL_PATH_SYSTEM);
	else if (user_folder && *user_folder)
		snprintf(path, CONTROL_PATH_MAX, "%s/lcdmux/control", user_folder);
	else
		snprintf(path, CONTROL_PATH_MAX, "/tmp/lcdmux-%u/control", (unsigned)geteuid());
}

bool control_path_address(const char *path, struct sockaddr_un *address, struct error *error)
{
	*address = (struct sockaddr_un){ .sun_family = AF_UNIX };
	if (strlen(path) >= CONTROL_PATH_MAX)
		return fail(error, "the path of a socket can have at most %d bytes",
			    CONTROL_PATH_MAX - 1);
	memcpy(address->sun_path, path, strlen(path));
	return true;
}

static bool is_our_own(int fd)
{
	struct ucred peer;
	socklen_t size = sizeof peer;

	if (getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size) < 0)
		return false;
	return peer.uid == geteuid() || peer.uid == 0;
}

static bool try_path(struct control_search *search, const char *path)
{
	struct sockaddr_un address;
	struct error ignored;
	int fd = -1;

	errno = ENAMETOOLONG;
	if (control_path_address(path, &address, &ignored))
		fd = dial((struct sockaddr *)&address, sizeof address);
	if (fd < 0) {
		search->failure = errno;
		snprintf(search->failed_path, CONTROL_PATH_MAX, "%s", path);
		if (search->failure == EACCES)
			snprintf(search->denied_path, CONTROL_PATH_MAX, "%s", path);
		return false;
	}

	/* Any user can make a socket in /tmp, and send keys through it. */
	if (path != search->named && strncmp(path, "/tmp/", strlen("/tmp/")) == 0 &&
	    !is_our_own(fd)) {
		close(fd);
		return false;
	}
	return search->take(fd, search->context);
}

bool control_path_search(struct control_search *search)
{
	char own[CONTROL_PATH_MAX];
	glob_t instances = { 0 };
	bool is_found = false;

	if (search->named && try_path(search, search->named))
		return true;
	if (search->reach == CONTROL_NAMED_ONLY)
		return false;
	control_path_default(own);
	if (strcmp(own, CONTROL_PATH_SYSTEM) != 0 && try_path(search, own))
		return true;
	if (try_path(search, CONTROL_PATH_SYSTEM))
		return true;
	if (search->reach == CONTROL_ALL)
		glob("/run/lcdmux-*/control", 0, NULL, &instances);
	for (size_t i = 0; i < instances.gl_pathc && !is_found; i++)
		is_found = try_path(search, instances.gl_pathv[i]);
	globfree(&instances);
	return is_found;
}
