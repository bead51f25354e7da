/* What a person would see on a module, worked out from its controllers' state alone. */
#pragma once

#include "daemon/panel/emulator/controller.h"
#include "daemon/panel/glass.h"

/* The backlight is no part of a controller, and is left off. */
void readout_glass(struct glass *glass, const struct profile *profile,
		   const struct controller *controllers);
