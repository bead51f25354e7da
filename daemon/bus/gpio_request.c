#include "daemon/bus/gpio_request.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "daemon/base/device.h"

static void explain_busy(int fd, const char *chip, const struct gpio_v2_line_request *request,
			 struct error *error)
{
	error_set(error, "%s: a line is busy; gpioinfo shows who holds it", chip);
	for (unsigned i = 0; i < request->num_lines; i++) {
		struct gpio_v2_line_info info = { .offset = request->offsets[i] };

		if (ioctl(fd, GPIO_V2_GET_LINEINFO_IOCTL, &info) < 0 ||
		    !(info.flags & GPIO_V2_LINE_FLAG_USED))
			continue;
		error_set(error, "%s: line %u is held by \"%s\"; %s", chip, info.offset,
			  *info.consumer ? info.consumer : "the kernel",
			  info.offset == 7 || info.offset == 8
				  ? "on a Raspberry Pi SPI holds 7 and 8, so turn SPI off or use "
				    "other lines"
				  : "free it or use another line");
		return;
	}
}

bool gpio_request_claim(const char *chip, struct gpio_v2_line_request *request, struct error *error)
{
	int fd = device_open(chip, O_RDWR, "gpiodetect lists the chips", error);

	if (fd < 0)
		return false;
	snprintf(request->consumer, sizeof request->consumer, "lcdmuxd");
	bool claimed = ioctl(fd, GPIO_V2_GET_LINE_IOCTL, request) == 0;
	if (!claimed && errno == EBUSY)
		explain_busy(fd, chip, request, error);
	else if (!claimed)
		error_set(error, "%s: cannot claim the lines: %s%s", chip, strerror(errno),
			  errno == EINVAL || errno == ENOTTY ? "; this needs Linux 5.10 or later"
							     : "");
	close(fd);
	return claimed;
}

void gpio_request_add_attribute(struct gpio_v2_line_config *config, uint64_t mask,
				struct gpio_v2_line_attribute attribute)
{
	config->attrs[config->num_attrs++] =
		(struct gpio_v2_line_config_attribute){ attribute, mask };
}
