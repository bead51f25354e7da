#include "daemon/backend/serial_node.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "common/words.h"
#include "daemon/base/device.h"
#include "daemon/base/holder.h"
#include "daemon/base/log.h"

const char *const serial_speed_names[] = { "auto",   "300",    "600",	"1200",	 "2400",
					   "4800",   "9600",   "19200", "38400", "57600",
					   "115200", "230400", NULL };
static const speed_t speed_codes[] = { B0,    B300,   B600,   B1200,  B2400,   B4800,
				       B9600, B19200, B38400, B57600, B115200, B230400 };

/* The lasting name of the port that was last opened. A daemon drives one panel. */
static char name_by_id[SERIAL_NAME_MAX];

int serial_node_speed(int choice, int usual)
{
	return choice ? words_leading_int(serial_speed_names[choice]) : usual;
}

void serial_node_find_name_by_id(const char *path, char name[SERIAL_NAME_MAX])
{
	char node[PATH_MAX], target[PATH_MAX];
	glob_t links;

	if (!realpath(path, node) || glob("/dev/serial/by-id/*", 0, NULL, &links) != 0)
		return;
	for (size_t i = 0; i < links.gl_pathc; i++)
		if (realpath(links.gl_pathv[i], target) && strcmp(target, node) == 0)
			snprintf(name, SERIAL_NAME_MAX, "%s", links.gl_pathv[i]);
	globfree(&links);
}

static bool explain_busy(const char *path, struct error *error)
{
	char holder[96];

	if (holder_find(path, NULL, holder, sizeof holder))
		return fail(error, "%s is in use by %s; stop that, or keep it off this port", path,
			    holder);
	return fail(error,
		    "%s is in use by another program, such as a getty or ModemManager; \"sudo "
		    "fuser -v %s\" names it",
		    path, path);
}

static bool set_up(int fd, int speed)
{
	struct termios line;
	int choice = 1;

	while (choice < COUNT(speed_codes) - 1 && serial_node_speed(choice, 0) != speed)
		choice++;
	if (tcgetattr(fd, &line) < 0)
		return false;
	cfmakeraw(&line);
	/* Without HUPCL, DTR stays up between two runs, and does not reset an Arduino. */
	line.c_cflag &= ~(tcflag_t)(CSTOPB | CRTSCTS | HUPCL);
	line.c_cflag |= CLOCAL | CREAD;
	line.c_iflag &= ~(tcflag_t)(IXOFF | IXANY);
	line.c_cc[VMIN] = 1;
	line.c_cc[VTIME] = 0;
	cfsetspeed(&line, speed_codes[choice]);
	if (tcsetattr(fd, TCSANOW, &line) < 0)
		return false;
	return tcflush(fd, TCIFLUSH) == 0;
}

/* flock() stops programs that ask, even root's. TIOCEXCL stops all others but root's. */
static bool claim(int fd, const char *path, int speed, struct error *error)
{
	char holder[96];

	if (!isatty(fd))
		return fail(error, "%s is not a serial port", path);
	if (flock(fd, LOCK_EX | LOCK_NB) < 0)
		return explain_busy(path, error);
	if (!set_up(fd, speed))
		return fail(error, "%s: cannot set %d baud: %s", path, speed, strerror(errno));
	ioctl(fd, TIOCEXCL, NULL);
	if (holder_find(path, NULL, holder, sizeof holder))
		log_warning("%s is open in %s too, which may take the keys and write on the panel",
			    path, holder);
	return true;
}

int serial_node_open(const char *path, int speed, struct error *error)
{
	/* A USB port that is plugged in again may get another number. */
	char lasting_name[SERIAL_NAME_MAX];
	memcpy(lasting_name, name_by_id, sizeof lasting_name);
	if (access(path, F_OK) < 0 && access(lasting_name, F_OK) == 0)
		path = lasting_name;

	int fd = device_open(path, O_RDWR | O_NOCTTY | O_NONBLOCK,
			     "plug it in; \"ls /dev/serial/by-id\" lists the USB serial ports",
			     error);
	if (fd < 0 && errno == EBUSY)
		explain_busy(path, error);
	if (fd < 0)
		return -1;
	if (!claim(fd, path, speed, error)) {
		close(fd);
		return -1;
	}
	serial_node_find_name_by_id(path, name_by_id);
	return fd;
}

void serial_node_close(int fd)
{
	/* The mark stays for as long as any program has the port open. */
	ioctl(fd, TIOCNXCL, NULL);
	close(fd);
}
