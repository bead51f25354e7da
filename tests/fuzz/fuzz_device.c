/*
 * What a serial device sends. The first byte picks the device. Each piece of the rest is a byte
 * with the milliseconds before it in its high bits and its length in the low ones, and its bytes.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/backend/cfontzpacket/exchange.h"
#include "daemon/backend/icp_a106.h"
#include "daemon/backend/mtxorb/mtxorb.h"
#include "daemon/backend/serial/adapters.h"
#include "daemon/base/log.h"
#include "tests/fuzz/script.h"

static const struct serial_dialect *dialect_of(unsigned number)
{
	const struct serial_dialect *dialects[16] = { &mtxorb_dialect, &cfontz_dialect,
						      &icp_dialect };
	unsigned count = 3;

	for (int i = 0; serial_adapter_names[i]; i++)
		if (serial_adapters[i].key_dialect)
			dialects[count++] = serial_adapters[i].key_dialect;
	return dialects[number % count];
}

static size_t take_keys(struct keypad *keypad)
{
	struct key_label labels[KEYPAD_QUEUE];
	int count = keypad_take(keypad, labels);

	for (int i = 0; i < count; i++) {
		const char *label = labels[i].text;

		PROMISE(*label &&
			strspn(label, "0123456789_longABCDEFGHIJKLMNOPQRSTUVWXY") == strlen(label));
	}
	return (size_t)count;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
	union {
		struct cfontz_exchange exchange;
		struct icp_buttons buttons;
	} context;
	struct keypad keypad;
	struct error error;
	int64_t now = 0;
	size_t keys = 0;

	if (!count)
		return 0;
	log_configure(LEVEL_FATAL, false, false);
	memset(&context, 0, sizeof context);
	PROMISE(keypad_init(&keypad, 0, 0, &error));

	struct serial_input input = { .dialect = dialect_of(bytes[0]), .context = &context };
	serial_device_set_keypad(&input, &keypad);
	for (size_t at = 1; at < count;) {
		size_t length = MIN((size_t)(bytes[at] & 0x0f), count - at - 1);

		now += (bytes[at] & 0xf0) * MILLISECOND;
		serial_input_advance(&input, now);
		PROMISE(serial_input_deadline(&input) > now);
		serial_input_add(&input, bytes + at + 1, (int)length, now);
		keys += take_keys(&keypad);
		at += 1 + length;
	}

	/* Once the line is quiet, nothing is left to wake the thread. */
	serial_input_advance(&input, now + SECOND);
	serial_input_advance(&input, now + 2 * SECOND);
	PROMISE(serial_input_deadline(&input) == NEVER);
	PROMISE(keys + take_keys(&keypad) < count);
	keypad_finish(&keypad);
	return 0;
}
