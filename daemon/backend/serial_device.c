#include "daemon/backend/serial_device.h"

#include <string.h>

#include "daemon/base/log.h"
#include "daemon/bus/serial_origin.h"

bool serial_device_open(struct serial_port *port, const char *path, int speed,
			const struct profile *profile, struct device_info *info,
			struct error *error)
{
	if (!serial_port_open(port, path, speed, error))
		return false;

	bool is_uart = serial_origin_of_descriptor(port->fd).kind == SERIAL_BUILT_IN;
	int64_t boot_time = is_uart ? profile->uart_boot_time : profile->boot_time;
	log_debug("%s: the device has %d ms to start (panel.boot_time)", path,
		  (int)(boot_time / MILLISECOND));
	memcpy(info->path, port->path, sizeof info->path);
	info->fd = port->fd;
	info->is_slow = true;
	info->ready_at = clock_now() + boot_time;
	return true;
}

static void on_rubbish(void *keypad)
{
	keypad_note_rubbish(keypad);
}

static void on_deadline(void *keypad, int64_t deadline)
{
	keypad_await_report(keypad, deadline);
}

void serial_device_set_keypad(struct serial_input *input, struct keypad *keypad)
{
	input->listener = (struct serial_listener){ on_rubbish, on_deadline, keypad };
}

void serial_device_tap(struct serial_input *input, const char *label)
{
	if (input->listener.context)
		keypad_tap(input->listener.context, label);
}

void serial_device_hold(struct serial_input *input, const char *label, int64_t now)
{
	if (input->listener.context)
		keypad_hold(input->listener.context, label, now);
}
