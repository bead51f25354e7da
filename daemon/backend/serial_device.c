#include "daemon/backend/serial_device.h"

#include <string.h>

bool serial_device_open(struct serial_port *port, const char *path, int speed, int64_t boot_time,
			struct device_info *info, struct error *error)
{
	bool is_open = serial_port_open(port, path, speed, error);

	memcpy(info->path, port->path, sizeof info->path);
	info->fd = port->fd;
	info->is_slow = true;
	info->ready_at = clock_now() + boot_time;
	return is_open;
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
