#include "daemon/base/holder.h"

#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/init_system.h"
#include "common/words.h"
#include "daemon/base/device.h"

/* It compares the links' text, as stat() on a file of a network that is down would hang. */
static bool has_open(int process, const char *node)
{
	char path[64], target[PATH_MAX];
	bool found = false;

	snprintf(path, sizeof path, "/proc/%d/fd", process);
	DIR *descriptors = opendir(path);
	if (!descriptors)
		return false;
	for (const struct dirent *entry = readdir(descriptors); entry && !found;
	     entry = readdir(descriptors)) {
		ssize_t length =
			readlinkat(dirfd(descriptors), entry->d_name, target, sizeof target);

		found = length == (ssize_t)strlen(node) &&
			memcmp(target, node, (size_t)length) == 0;
	}
	closedir(descriptors);
	return found;
}

static bool describe(int process, const char *const *names, char *text, size_t size)
{
	char path[64], name[32] = "a program";

	snprintf(path, sizeof path, "/proc/%d/comm", process);
	device_attribute_text(path, name, sizeof name);
	snprintf(text, size, "%s (process %d)", name, process);
	return !names || words_find(names, name) >= 0;
}

/* Returns its number, or 0. node is as the links in /proc have it. */
static int find_process(const char *node, const char *const *names, char *text, size_t size)
{
	DIR *processes = opendir("/proc");
	int found = 0;

	if (!processes)
		return 0;
	for (const struct dirent *entry = readdir(processes); entry && !found;
	     entry = readdir(processes)) {
		int process = words_leading_int(entry->d_name);

		if (process > 0 && process != getpid() && has_open(process, node) &&
		    describe(process, names, text, size))
			found = process;
	}
	closedir(processes);
	return found;
}

/* The service cannot see other users' processes, but systemd lists its running units here. */
static bool find_getty(const char *node, char *text, size_t size)
{
	char path[128];
	struct stat status;

	snprintf(text, size, "serial-getty@%.40s.service", strrchr(node, '/') + 1);
	snprintf(path, sizeof path, "/run/systemd/units/invocation:%s", text);
	return lstat(path, &status) == 0;
}

bool holder_find(const char *path, const char *const *names, char *text, size_t size)
{
	char node[PATH_MAX];

	if (!realpath(path, node))
		return false;
	if (find_getty(node, text, size))
		return true;
	return find_process(node, names, text, size) != 0;
}

struct listening_socket {
	int64_t user, inode;
};

/* The columns are those of proc_net(5). An address ends in a colon and its port. */
static bool is_listening_on(char *line, int port, struct listening_socket *found)
{
	enum { LOCAL_ADDRESS = 1, STATE = 3, USER = 7, INODE = 9, COLUMNS };
	char *column[COLUMNS], *rest = NULL, suffix[8];

	for (int i = 0; i < COLUMNS; i++) {
		column[i] = strtok_r(i ? NULL : line, " \n", &rest);
		if (!column[i])
			return false;
	}
	snprintf(suffix, sizeof suffix, ":%04X", (unsigned)port & 0xffff);
	if (!strstr(column[LOCAL_ADDRESS], suffix) || strcmp(column[STATE], "0A") != 0)
		return false;
	return words_number(column[USER], 10, 0, UINT32_MAX, &found->user) &&
	       words_number(column[INODE], 10, 1, INT64_MAX, &found->inode);
}

static bool find_socket(const char *table, int port, struct listening_socket *found)
{
	FILE *file = fopen(table, "re");
	bool is_found = false;
	char line[256];

	if (!file)
		return false;
	while (!is_found && fgets(line, sizeof line, file))
		is_found = is_listening_on(line, port, found);
	fclose(file);
	return is_found;
}

/* Under systemd, a service's processes are in a control group that has its name. */
static void append_how_to_stop(int process, char *text, size_t size)
{
	char path[64], group[256] = "";

	snprintf(path, sizeof path, "/proc/%d/cgroup", process);
	device_attribute_text(path, group, sizeof group);

	const char *unit = strrchr(group, '/'), *kind = strrchr(group, '.');
	bool is_service = strstr(group, "/system.slice/") && kind && strcmp(kind, ".service") == 0;
	if (init_system_is_systemd() && process == 1)
		words_append(text, size,
			     "stop its socket unit, which \"systemctl list-sockets\" names");
	else if (init_system_is_systemd() && is_service)
		words_append(text, size, "stop it with \"sudo systemctl stop %s\"", unit + 1);
	else
		words_append(text, size, "stop that process");
}

void holder_describe_port(int port, char *text, size_t size)
{
	struct listening_socket socket;
	char node[48], holder[96];

	if (!find_socket("/proc/net/tcp", port, &socket) &&
	    !find_socket("/proc/net/tcp6", port, &socket)) {
		snprintf(text, size, "\"sudo ss -tanp\" shows who has it: stop that program");
		return;
	}
	snprintf(node, sizeof node, "socket:[%jd]", (intmax_t)socket.inode);

	int process = find_process(node, NULL, holder, sizeof holder);
	if (process) {
		snprintf(text, size, "%s has it: ", holder);
		append_how_to_stop(process, text, size);
		return;
	}

	const struct passwd *account = getpwuid((uid_t)socket.user);
	snprintf(text, size,
		 "a program of the user %s has it, and \"sudo ss -ltnp\" names it: stop that "
		 "program",
		 account ? account->pw_name : "with no name");
}
