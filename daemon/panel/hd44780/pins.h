/* The link over a pin port. It turns bytes into pin changes that keep every datasheet time. */
#pragma once

#include "daemon/panel/hd44780/link.h"
#include "daemon/panel/hd44780/pin_port.h"

/* An HD44780 display on these pins. It takes the port, whether or not it succeeds. */
struct display *pins_open_display(struct pin_port *port, const struct profile *profile,
				  struct error *error);
