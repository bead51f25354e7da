#include "daemon/bus/serial_identity.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/bus/serial_origin.h"

static struct serial_origin display;
static bool stranger_logged;

static bool is_remembered(void)
{
	return display.kind == SERIAL_USB;
}

static bool is_display(const struct serial_origin *other)
{
	return serial_origin_looks_like(&display, other) &&
	       (*display.serial || strcmp(other->socket, display.socket) == 0);
}

static bool is_twin(const struct serial_origin *other)
{
	return serial_origin_looks_like(&display, other) &&
	       strcmp(other->socket, display.socket) != 0;
}

/* Writes the node of the first USB serial port that passes the test. */
static bool find_port(bool (*test)(const struct serial_origin *), char node[DEVICE_PATH_MAX])
{
	glob_t nodes = { 0 };
	bool found = false;

	glob("/dev/ttyUSB*", 0, NULL, &nodes);
	glob("/dev/ttyACM*", GLOB_APPEND, NULL, &nodes);
	for (size_t i = 0; i < nodes.gl_pathc && !found; i++) {
		struct serial_origin origin = serial_origin_of_node(nodes.gl_pathv[i]);

		found = test(&origin);
		if (found)
			snprintf(node, DEVICE_PATH_MAX, "%s", nodes.gl_pathv[i]);
	}
	globfree(&nodes);
	return found;
}

void serial_identity_remember(int fd)
{
	char twin[DEVICE_PATH_MAX];

	stranger_logged = false;
	if (is_remembered())
		return;
	display = serial_origin_of_descriptor(fd);
	if (is_remembered() && find_port(is_twin, twin))
		*display.serial = '\0';
}

bool serial_identity_matches(int fd)
{
	if (!is_remembered())
		return true;

	struct serial_origin origin = serial_origin_of_descriptor(fd);
	return is_display(&origin);
}

bool serial_identity_find(const char *path, char node[DEVICE_PATH_MAX], struct error *error)
{
	snprintf(node, DEVICE_PATH_MAX, "%s", path);
	if (!is_remembered())
		return true;

	struct serial_origin named = serial_origin_of_node(path);
	if (is_display(&named) || find_port(is_display, node))
		return true;
	if (find_port(is_twin, node))
		error_set(error,
			  "the display was in USB socket %s and has no serial number of its own, "
			  "so %s is left alone. If that is the display, move it back, or name it "
			  "in the settings and restart the daemon",
			  display.socket, node);
	else if (named.kind == SERIAL_USB)
		error_set(
			error,
			"%s is now another device, and is left alone. If it replaces the display, "
			"restart the daemon",
			path);
	else
		return fail(error, "%s: the display has been pulled out; plug it in", path);
	/* The log has the first error of an outage only, which was that the device has gone. */
	if (!stranger_logged)
		log_warning("%s", error->text);
	stranger_logged = true;
	return false;
}
