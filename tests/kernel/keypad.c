/* An input device for as long as standard input lasts. Each line is the code of a key to press. */
#include <fcntl.h>
#include <linux/uinput.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

int main(void)
{
	struct uinput_setup setup = { .id.bustype = BUS_VIRTUAL, .name = "lab keypad" };
	int fd = open("/dev/uinput", O_WRONLY);
	char line[16];

	ioctl(fd, UI_SET_EVBIT, EV_KEY);
	for (int code = KEY_ESC; code <= KEY_DOWN; code++)
		ioctl(fd, UI_SET_KEYBIT, code);
	if (ioctl(fd, UI_DEV_SETUP, &setup) < 0 || ioctl(fd, UI_DEV_CREATE) < 0) {
		perror("/dev/uinput");
		return EXIT_FAILURE;
	}
	while (fgets(line, sizeof line, stdin)) {
		__u16 code = (__u16)strtol(line, NULL, 10);
		struct input_event events[] = {
			{ .type = EV_KEY, .code = code, .value = 1 },
			{ .type = EV_SYN },
			{ .type = EV_KEY, .code = code, .value = 0 },
			{ .type = EV_SYN },
		};

		if (write(fd, events, sizeof events) < 0)
			return EXIT_FAILURE;
	}
	return EXIT_SUCCESS;
}
