/* The folders are as Linux 6.1 makes them. */
#include <ftw.h>
#include <limits.h>
#include <sys/stat.h>

#include "daemon/bus/serial_origin.h"
#include "tests/unit/expect.h"

#define ADAPTER "devices/pci0000:00/usb1/1-2"

static char root[] = "/tmp/lcdmux-sysfs-XXXXXX";

/* Makes the file, and the folders that lead to it. */
static void write_attribute(const char *name, const char *value)
{
	char path[PATH_MAX];

	snprintf(path, sizeof path, "%s/%s", root, name);
	for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/'));) {
		*slash = '\0';
		mkdir(path, 0700);
		*slash = '/';
	}

	FILE *file = fopen(path, "we");
	assert_non_null(file);
	fprintf(file, "%s\n", value);
	fclose(file);
}

static struct serial_origin plug(const char *port)
{
	char path[PATH_MAX];

	write_attribute(ADAPTER "/idVendor", "9710");
	write_attribute(ADAPTER "/idProduct", "7840");
	snprintf(path, sizeof path, "%s/dev", port);
	write_attribute(path, "188:0");
	snprintf(path, sizeof path, "%s/%s", root, port);
	return serial_origin_of_folder(path);
}

TEST(ports_of_one_interface_are_told_apart_under_any_name)
{
	write_attribute(ADAPTER "/1-2:1.0/ttyUSB1/port_number", "1");
	write_attribute(ADAPTER "/1-2:1.0/ttyUSB4/port_number", "0");
	write_attribute(ADAPTER "/1-2:1.0/ttyUSB5/port_number", "1");

	struct serial_origin known = plug(ADAPTER "/1-2:1.0/ttyUSB1/tty/ttyUSB1");
	struct serial_origin first = plug(ADAPTER "/1-2:1.0/ttyUSB4/tty/ttyUSB4");
	struct serial_origin second = plug(ADAPTER "/1-2:1.0/ttyUSB5/tty/ttyUSB5");
	assert_false(serial_origin_looks_like(&known, &first));
	assert_true(serial_origin_looks_like(&known, &second));
}

TEST(only_a_port_of_the_adapter_itself_is_usb_and_only_a_uart_is_built_in)
{
	assert_int_equal(plug(ADAPTER "/1-2:1.2/tty/ttyACM0").kind, SERIAL_USB);
	assert_int_equal(plug(ADAPTER "/1-2:1.0/bluetooth/hci0/hci0:11/rfcomm0").kind,
			 SERIAL_OTHER);
	assert_int_equal(plug("devices/virtual/tty/rfcomm0").kind, SERIAL_OTHER);
	assert_int_equal(plug("devices/pnp0/00:04/tty/ttyS1").kind, SERIAL_BUILT_IN);
	assert_int_equal(serial_origin_of_descriptor(-1).kind, SERIAL_OTHER);
}

static int remove_entry(const char *path, const struct stat *status UNUSED, int kind UNUSED,
			struct FTW *place UNUSED)
{
	return remove(path);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(ports_of_one_interface_are_told_apart_under_any_name),
		CASE(only_a_port_of_the_adapter_itself_is_usb_and_only_a_uart_is_built_in),
	};

	if (!mkdtemp(root))
		return EXIT_FAILURE;

	int failures = cmocka_run_group_tests(tests, NULL, NULL);
	nftw(root, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
	return failures;
}
