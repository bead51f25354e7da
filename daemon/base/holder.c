#include "daemon/base/holder.h"

#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

static bool find_process(const char *node, const char *const *names, char *text, size_t size)
{
	DIR *processes = opendir("/proc");
	bool found = false;

	if (!processes)
		return false;
	for (const struct dirent *entry = readdir(processes); entry && !found;
	     entry = readdir(processes)) {
		int process = words_leading_int(entry->d_name);

		if (process > 0 && process != getpid() && has_open(process, node))
			found = describe(process, names, text, size);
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
	return find_process(node, names, text, size);
}
