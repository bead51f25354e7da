#include "daemon/base/device.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "common/words.h"

static void explain_refusal(const char *path, struct error *error)
{
	struct stat status;
	struct group entry, *group = NULL;
	char strings[1024];

	if (stat(path, &status) == 0 && status.st_gid != 0 && status.st_mode & S_IRGRP)
		getgrgid_r(status.st_gid, &entry, strings, sizeof strings, &group);
	if (group)
		error_set(error,
			  "%s: permission denied; the daemon's user needs to be in the group %s",
			  path, group->gr_name);
	else
		error_set(error,
			  "%s: permission denied, and no group but root may use it; install "
			  "lcdmux's udev rules, which give it one",
			  path);
}

int device_open(const char *path, int flags, const char *if_missing, struct error *error)
{
	int fd = open(path, flags | O_CLOEXEC);

	if (fd >= 0)
		return fd;
	int why = errno;
	if (why == ENOENT || why == ENODEV || why == ENXIO)
		error_set(error, "%s: %s; %s", path, strerror(why), if_missing);
	else if (why == EACCES)
		explain_refusal(path, error);
	else
		error_set(error, "%s: %s", path, strerror(why));
	errno = why;
	return -1;
}

bool device_attribute_text(const char *path, char *text, size_t size)
{
	FILE *file = fopen(path, "re");

	if (!file)
		return false;
	bool has_line = fgets(text, (int)size, file);
	fclose(file);
	if (has_line)
		text[strcspn(text, "\n")] = '\0';
	return has_line;
}

int device_attribute(const char *path)
{
	char text[32];

	return device_attribute_text(path, text, sizeof text) ? words_leading_int(text) : -1;
}
