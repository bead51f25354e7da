/*
 * Brings the controllers from any state to the one that the driver believes in.
 *
 * The periodic repair sends only what a healthy panel cannot show. What it would show is put off:
 * undoing a shift, and the modes of a KS0073 or a WS0010. That is done at the next change of
 * screen, which hides it, or else after some repairs, or at once where reading back shows damage.
 * The Clear that stands in for a missing Home is sent only at a change of screen.
 */
#pragma once

#include "daemon/panel/hd44780/driver.h"

/* From power-on or any other state to a blank picture. */
void repair_start(struct driver *driver);

void repair_periodic(struct driver *driver);

/* With all that a healthy panel would show. */
void repair_fully(struct driver *driver);

/* Does what was put off, before another screen is drawn. The memory may then be unknown. */
void repair_catch_up(struct driver *driver);
