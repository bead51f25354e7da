/* The keys of ICP's A106 and A125, which tell a short press from a long one. */
#pragma once

#include "daemon/backend/serial_device.h"

enum { ICP_BUTTONS = 2 };

/* Starts out zeroed. It is the context of the port's input. */
struct icp_buttons {
	unsigned held; /* a bit for each */
	int64_t pressed_at[ICP_BUTTONS];
};

extern const struct serial_dialect icp_dialect;
