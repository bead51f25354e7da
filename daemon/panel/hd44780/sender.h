/* Sends instructions for the driver and its repair, and keeps the record that the views show. */
#pragma once

#include "daemon/panel/hd44780/driver.h"

/* What the link cannot carry is left to the device, and the model is told all the same. */
void sender_command(struct driver *driver, int index, int byte);

/* A plan begins from the controller's image, and sending it makes its own image the new one. */
void sender_begin_plan(struct driver *driver, int index, struct plan *plan);
void sender_send_plan(struct driver *driver, int index, const struct plan *plan);

/* For a module that switches its light by instruction. */
void sender_switch_light(struct driver *driver, int index);

/* Sets the cursor and the display control again, as the picture has them. */
void sender_restore_view(struct driver *driver, int index);

bool sender_flush(struct driver *driver, struct error *error);
