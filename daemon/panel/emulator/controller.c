/* Page numbers are those of the Hitachi HD44780U datasheet. */
#include "daemon/panel/emulator/controller.h"

#include <string.h>

enum { SHIFT_PERIOD = 640 };

enum {
	SET_DDRAM_ADDRESS = 0x80,
	SET_CGRAM_ADDRESS = 0x40,
	FUNCTION_SET = 0x20,
	CURSOR_OR_DISPLAY_SHIFT = 0x10,
	DISPLAY_CONTROL = 0x08,
	ENTRY_MODE_SET = 0x04,
	RETURN_HOME = 0x02,
	CLEAR_DISPLAY = 0x01,
};

static bool bit(uint8_t code, int number)
{
	return code >> number & 1;
}

void controller_power_on(struct controller *controller, enum chip chip)
{
	*controller = (struct controller){
		.chip = chip,
		.eight_bit = true,
		.increment = chip != CHIP_WS0010, /* its datasheet lists decrement */
		.powered = true,
	};
	memset(controller->ddram, ' ', DDRAM_SIZE);
	/* The reset leaves CGRAM as it happens to be: make relying on it visible. */
	memset(controller->cgram, 0x15, CGRAM_SIZE);
}

int controller_line_count(const struct controller *controller)
{
	if (controller->four_lines)
		return 4;
	return controller->two_lines ? 2 : 1;
}

int controller_line_length(const struct controller *controller)
{
	if (controller->four_lines)
		return 20;
	int cells = controller->chip == CHIP_WS0010 ? 128 : 80;
	return cells / controller_line_count(controller);
}

static void shift_left(struct controller *controller, int cells)
{
	controller->shift = (controller->shift + cells + SHIFT_PERIOD) % SHIFT_PERIOD;
}

/* The end of each line leads to the start of the next (p. 27), and the last to the first. */
static void move_address(struct controller *controller, int step)
{
	int stride = DDRAM_SIZE / controller_line_count(controller);
	int length = controller_line_length(controller);
	int column = controller->address % stride, moved = controller->address + step;

	if (controller->in_cgram)
		moved &= CGRAM_SIZE - 1;
	else if (column == (step > 0 ? length - 1 : 0))
		moved += step * (stride - length);
	controller->address = (uint8_t)(moved & (DDRAM_SIZE - 1));
}

static uint8_t *addressed(struct controller *controller)
{
	if (controller->in_cgram)
		return &controller->cgram[controller->address];
	return &controller->ddram[controller->address];
}

static void set_address(struct controller *controller, bool in_cgram, int address)
{
	controller->in_cgram = in_cgram;
	controller->address = (uint8_t)address;
	controller->data_register = *addressed(controller);
}

static void set_function(struct controller *controller, uint8_t code)
{
	controller->eight_bit = bit(code, 4);
	controller->two_lines = bit(code, 3);
	if (controller->chip == CHIP_KS0073)
		controller->extended = bit(code, 2);
	else
		controller->tall_font = bit(code, 2);
	if (controller->chip == CHIP_WS0010)
		controller->font_bank = code & 3;
}

static void shift_or_set_mode(struct controller *controller, uint8_t code)
{
	int rightward = bit(code, 2) ? 1 : -1;

	if (controller->chip == CHIP_WS0010 && (code & 3) == 3) {
		controller->graphics = bit(code, 3);
		controller->powered = bit(code, 2);
	} else if (bit(code, 3)) {
		shift_left(controller, -rightward);
	} else {
		move_address(controller, rightward);
		controller->data_register = *addressed(controller);
	}
}

static enum execution go_home(struct controller *controller, bool clear)
{
	controller->shift = 0;
	if (clear) {
		memset(controller->ddram, ' ', DDRAM_SIZE);
		controller->increment = true;
	}
	/* The WS0010's instruction table gives Clear no address reset: assume the worse. */
	if (!clear || controller->chip != CHIP_WS0010)
		set_address(controller, false, 0);
	return clear ? EXECUTION_CLEAR : EXECUTION_HOME;
}

enum execution controller_instruct(struct controller *controller, uint8_t code)
{
	int instruction = SET_DDRAM_ADDRESS;

	while (instruction > code)
		instruction >>= 1;
	/* With RE set the codes mean other things, of which only the line count is modelled. */
	if (controller->extended && instruction != FUNCTION_SET && instruction != CLEAR_DISPLAY) {
		if (instruction == DISPLAY_CONTROL)
			controller->four_lines = bit(code, 0);
		return EXECUTION_ORDINARY;
	}
	switch (instruction) {
	case SET_DDRAM_ADDRESS:
	case SET_CGRAM_ADDRESS:
		set_address(controller, instruction == SET_CGRAM_ADDRESS, code - instruction);
		break;
	case FUNCTION_SET:
		set_function(controller, code);
		break;
	case CURSOR_OR_DISPLAY_SHIFT:
		shift_or_set_mode(controller, code);
		break;
	case DISPLAY_CONTROL:
		controller->on = bit(code, 2);
		controller->cursor = bit(code, 1);
		controller->blink = bit(code, 0);
		break;
	case ENTRY_MODE_SET:
		controller->increment = bit(code, 1);
		controller->shift_on_write = bit(code, 0);
		break;
	case RETURN_HOME:
	case CLEAR_DISPLAY:
		return go_home(controller, instruction == CLEAR_DISPLAY);
	default:
		break;
	}
	return EXECUTION_ORDINARY;
}

void controller_write_data(struct controller *controller, uint8_t byte)
{
	int step = controller->increment ? 1 : -1;

	*addressed(controller) = controller->data_register = byte;
	if (controller->shift_on_write && !controller->in_cgram)
		shift_left(controller, step);
	move_address(controller, step);
}

/* A read returns what was fetched before it, so the first after a write is stale (p. 31). */
uint8_t controller_read_data(struct controller *controller)
{
	uint8_t byte = controller->data_register;

	move_address(controller, controller->increment ? 1 : -1);
	controller->data_register = *addressed(controller);
	return byte;
}
