#include "daemon/backend/cfontzpacket/exchange.h"

#include <stdio.h>
#include <string.h>

#include "daemon/base/log.h"

/* From the datasheets of the CFA633 and CFA635, "Packet Structure". */
#define ANSWER_TIME (250 * MILLISECOND)
enum { HEAD_BYTES = 2, CRC_BYTES = 2, CRC_POLYNOMIAL = 0x8408 };
enum { KIND_BITS = 0xc0, KIND_ANSWER = 0x40, KIND_REPORT = 0x80, KIND_REFUSAL = 0xc0 };
enum { PING = 0x00, KEY_REPORT = 0x80 };

enum { TRIES = 4 };

static uint16_t crc_of(const uint8_t *bytes, int count)
{
	unsigned crc = 0xffff;

	for (int i = 0; i < count; i++) {
		crc ^= bytes[i];
		for (int bit = 0; bit < 8; bit++)
			crc = crc & 1 ? crc >> 1 ^ CRC_POLYNOMIAL : crc >> 1;
	}
	return (uint16_t)~crc;
}

static int measure_packet(const uint8_t *bytes, int count)
{
	if (!(bytes[0] & KIND_BITS))
		return FRAME_RUBBISH;
	if (count < HEAD_BYTES)
		return FRAME_UNFINISHED;
	if (bytes[1] > PACKET_DATA_MAX)
		return FRAME_RUBBISH;

	int end = HEAD_BYTES + bytes[1];
	if (count < end + CRC_BYTES)
		return FRAME_UNFINISHED;
	if (crc_of(bytes, end) != (bytes[end] | bytes[end + 1] << 8))
		return FRAME_RUBBISH;
	return end + CRC_BYTES;
}

/* Keys 1 to 6, and the 631's 13 to 16, are each followed by the codes of their releases. */
static void take_key_report(struct serial_input *input, int code, int64_t came_at)
{
	bool is_press = (code >= 1 && code <= 6) || (code >= 13 && code <= 16);
	char label[12];

	snprintf(label, sizeof label, "%d", code);
	/* A press is a new one even if the report of the last release was lost. */
	serial_device_hold(input, NULL, came_at);
	if (is_press)
		serial_device_hold(input, label, came_at);
}

static void take_packet(struct serial_input *input, const uint8_t *packet, int64_t came_at)
{
	struct cfontz_exchange *exchange = input->context;
	int kind = packet[0] & KIND_BITS, type = packet[0] & ~KIND_BITS, length = packet[1];

	if (packet[0] == KEY_REPORT && length == 1)
		take_key_report(input, packet[HEAD_BYTES], came_at);
	if (kind == KIND_REPORT || type != exchange->awaited_type)
		return;
	if (type == PING && (length != 1 || packet[HEAD_BYTES] != exchange->ping_number))
		return;
	if (kind == KIND_REFUSAL && !(exchange->refused_types >> type & 1)) {
		log_warning("the display refuses command %d; check its model and size", type);
		exchange->refused_types |= UINT64_C(1) << type;
	}
	exchange->is_answered = true;
}

const struct serial_dialect cfontz_dialect = { .measure = measure_packet,
					       .take = take_packet,
					       .is_trusted = true };

static bool send_once(struct serial_port *port, uint8_t type, const uint8_t *data, int length)
{
	struct cfontz_exchange *exchange = port->input.context;
	uint8_t packet[HEAD_BYTES + PACKET_DATA_MAX] = { type, (uint8_t)length };

	if (length)
		memcpy(packet + HEAD_BYTES, data, (size_t)length);

	uint16_t crc = crc_of(packet, HEAD_BYTES + length);
	exchange->awaited_type = type;
	exchange->is_answered = false;
	serial_port_put(port, packet, HEAD_BYTES + length);
	SERIAL_PUT(port, crc & 0xff, crc >> 8);
	serial_port_pause(port, 0);

	int64_t deadline = clock_now() + ANSWER_TIME;
	while (!exchange->is_answered && !port->failure.is_set && clock_now() < deadline)
		serial_port_receive(port, deadline);
	return exchange->is_answered;
}

/* Acknowledgements have no number, but a ping's has. Once it is here, no late one is on its way. */
static bool resynchronise(struct serial_port *port)
{
	struct cfontz_exchange *exchange = port->input.context;

	exchange->ping_number++;
	return send_once(port, PING, &exchange->ping_number, 1);
}

void cfontz_exchange_send(struct serial_port *port, uint8_t type, const uint8_t *data, int length)
{
	const struct cfontz_exchange *exchange = port->input.context;

	if (port->failure.is_set || send_once(port, type, data, length))
		return;
	for (int tries = 1; tries < TRIES && !port->failure.is_set;) {
		if (resynchronise(port) && send_once(port, type, data, length))
			return;
		if (clock_now() >= exchange->patient_until)
			tries++;
	}
	if (!port->failure.is_set)
		serial_port_fail(port,
				 "the display does not answer; check its cable, model and speed");
}
