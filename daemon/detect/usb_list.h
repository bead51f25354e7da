/* Lists the USB displays whose ids are known. It opens none of them. */
#pragma once

#include <stddef.h>

/* Returns how many there are, and writes the settings for the first. */
int usb_list_displays(char *settings, size_t size);
