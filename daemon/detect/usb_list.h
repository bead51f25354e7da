/* Lists the USB displays whose ids are known. It opens none of them. */
#pragma once

#include "daemon/panel/profile/profile.h"

/* Returns how many there are, and writes the settings for the first. panel is the user's. */
int usb_list_displays(const struct profile_options *panel, char *settings, size_t size);
