/*
 * Crystalfontz's packets: type, length, data and a CRC. Each command is acknowledged, and the
 * next is not sent before that. Key reports come unasked, at any time.
 */
#pragma once

#include "daemon/backend/serial_device.h"

enum { PACKET_DATA_MAX = 22 };

/* Starts out zeroed. It is the context of the port's input. */
struct cfontz_exchange {
	uint8_t awaited_type;
	uint8_t ping_number;
	bool is_answered;
	uint64_t refused_types; /* a bit for each that has been logged */
	int64_t patient_until;	/* so long, silence may only mean that it is still starting */
};

extern const struct serial_dialect cfontz_dialect;

/* Sends a command until it is acknowledged. After some tries, the port fails. */
void cfontz_exchange_send(struct serial_port *port, uint8_t type, const uint8_t *data, int length);
