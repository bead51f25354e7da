/* A backend is one kind of device: its settings, its names in an LCDd.conf, and how to open it. */
#pragma once

#include "daemon/backend/lcdd/translation.h"
#include "daemon/base/warnings.h"
#include "daemon/panel/display.h"

struct backend {
	const struct setting *settings; /* of the section that has the backend's name */
	size_t options_size;		/* of the struct that those settings fill */
	const char *group;		/* that its device usually belongs to, or NULL */

	/* Optional. Its values of ConnectionType in an LCDd.conf's [hd44780], NULL-terminated. */
	const char *const *lcdd_connections;

	/* With those, it turns the section's keys into settings. number is a place in the list. */
	void (*translate)(struct translation *translation, int number);

	/* Optional. The same for its values of Driver=. It also ends the driver's section. */
	const char *const *lcdd_drivers;
	void (*translate_driver)(struct translation *translation, int number);

	/*
	 * Optional. Checks that the options make sense together, and adds to the profile what they
	 * say of the panel. It touches no device.
	 */
	bool (*configure)(const void *options, struct profile *profile, struct warnings *warnings,
			  struct error *error);

	/* Optional. For a device on I2C: returns its address, and gives the path of its bus. */
	int (*i2c_address)(const void *options, const char **bus);

	display_measurer *ask_size; /* optional */
	display_opener *open;
};

/* For configure(), on a device that has only one E. */
bool backend_check_one_controller(const struct profile *profile, const char *name,
				  struct error *error);

/* The table. A row names the backend, its section of the settings, and its NAME_backend. */
#define BACKENDS(ROW)                                                                              \
	ROW(emulator)                                                                              \
	ROW(gpio)                                                                                  \
	ROW(parport)                                                                               \
	ROW(i2c)                                                                                   \
	ROW(serial)                                                                                \
	ROW(lcd2usb)                                                                               \
	ROW(piplate)                                                                               \
	ROW(pifacecad)                                                                             \
	ROW(mtxorb)                                                                                \
	ROW(sureelec)                                                                              \
	ROW(cfontzpacket)                                                                          \
	ROW(cfontz)                                                                                \
	ROW(icp_a106)

#define BACKEND_DECLARATION(name) extern const struct backend name##_backend;
BACKENDS(BACKEND_DECLARATION)

#define BACKEND_NUMBER(name) BACKEND_##name,
enum backend_number { BACKENDS(BACKEND_NUMBER) BACKEND_COUNT };

extern const char *const backend_names[BACKEND_COUNT + 1];
extern const struct backend *const backends[BACKEND_COUNT];
