/*
 * An LCD2USB on gadgetfs, for as long as it runs. It prints each vendor request that it is sent,
 * as eight bytes in hexadecimal. Its second key is down while the file in its argument exists.
 */
#include <fcntl.h>
#include <linux/usb/gadgetfs.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { GET_VERSION = 0x80, GET_KEYS = 0x88, GET_CONTROLLERS = 0x90 };

/* One configuration with one vendor's interface, and no endpoint. */
#define CONFIGURATION                                                                              \
	9, USB_DT_CONFIG, 18, 0, 1, 1, 0, 0x80, 50, 9, USB_DT_INTERFACE, 0, 0, 0, 0xff, 0, 0, 0

/* A tag, the configuration for each of two speeds, and the device 0403:c630. */
static const uint8_t descriptors[] = {
	0, 0,  0,    0,	   CONFIGURATION, CONFIGURATION, 18,   USB_DT_DEVICE, 0x00, 0x02, 0xff, 0,
	0, 64, 0x03, 0x04, 0x30,	  0xc6,		 0x00, 0x01,	      0,    0,	  0,	1
};

static ssize_t answer(int fd, const struct usb_ctrlrequest *request, const char *key_file)
{
	uint16_t value = request->wValue;

	if (request->bRequestType == (USB_TYPE_VENDOR | USB_DIR_OUT)) {
		for (size_t i = 0; i < sizeof *request; i++)
			printf("%02x", ((const uint8_t *)request)[i]);
		putchar('\n');
		fflush(stdout);
	}
	if (!(request->bRequestType & USB_DIR_IN))
		return read(fd, &value, 0);
	if (request->bRequest == GET_VERSION)
		value = 0x0901;
	else if (request->bRequest == GET_KEYS)
		value = access(key_file, F_OK) == 0 ? 2 : 0;
	else if (request->bRequest == GET_CONTROLLERS)
		value = 1;
	return write(fd, &value, request->wLength < sizeof value ? request->wLength : sizeof value);
}

int main(int argc, char **argv)
{
	int fd = open("/run/gadget/dummy_udc", O_RDWR);
	struct usb_gadgetfs_event event;

	if (argc != 2 || write(fd, descriptors, sizeof descriptors) < 0) {
		perror("gadgetfs");
		return EXIT_FAILURE;
	}
	for (;;)
		if (read(fd, &event, sizeof event) == sizeof event && event.type == GADGETFS_SETUP)
			answer(fd, &event.u.setup, argv[1]);
}
