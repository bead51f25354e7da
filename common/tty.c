#include "common/tty.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

void tty_open_standard_streams(void)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDWR) < 0)
			return;
}

bool tty_size(int *columns, int *lines)
{
	const char *type = getenv("TERM");
	struct winsize size;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) < 0 || (type && strcmp(type, "dumb") == 0))
		return false;
	/* A serial console does not know its size. */
	*columns = size.ws_col ? size.ws_col : 80;
	*lines = size.ws_row ? size.ws_row : 24;
	return true;
}

bool tty_has_truecolor(void)
{
	const char *colours = getenv("COLORTERM");

	return colours && (strcmp(colours, "truecolor") == 0 || strcmp(colours, "24bit") == 0);
}

int tty_count_lines(const char *picture, size_t length)
{
	int lines = 0;

	for (size_t i = 0; i < length; i++)
		if (picture[i] == '\n')
			lines++;
	return lines;
}
