/*
 * The link to an AiP31068, an ST7032 or a US2066. A message is a control byte, and then
 * instructions or data. Nothing is ever read, as that locks the bus on some modules.
 */
#include <stdlib.h>
#include <string.h>

#include "daemon/backend/i2c/i2c.h"
#include "daemon/bus/i2c_clock.h"
#include "daemon/panel/hd44780/driver.h"
#include "daemon/panel/hd44780/instruction.h"

enum { CONTROL_INSTRUCTION = 0x00, CONTROL_DATA = 0x40 };
enum { BURST_MAX = 31 };    /* with its control byte, within any adapter's limit */
enum { MESSAGE_BYTES = 3 }; /* the address, the control byte and one more */
enum { USUAL_KHZ = 100, FASTEST_KHZ = 1000 };

/* In a sequence, this bit marks data. */
enum { DATA = 0x100 };

struct i2c_controller {
	struct link link;
	const struct profile *profile;
	const struct built_in_chip *chip;
	struct i2c_bus bus;
	struct i2c_light light;
	int byte_time; /* at least */
	bool sends_bursts, has_started;
	int contrast, brightness; /* as last set, since the set-up sequences hold them */
	int count;
	uint8_t message[1 + BURST_MAX];
};

static void controller_flush(struct link *link)
{
	struct i2c_controller *controller = (struct i2c_controller *)link;

	if (controller->count && !link->failure.is_set)
		link->failure.is_set = !i2c_bus_write(&controller->bus, controller->message,
						      1 + controller->count, &link->failure.error);
	controller->count = 0;
}

static void pause_for(struct i2c_controller *controller, int64_t time)
{
	controller_flush(&controller->link);
	if (!controller->link.failure.is_set)
		clock_wait_until(clock_now() + time);
}

static void controller_send(struct link *link, int index UNUSED, struct instruction instruction)
{
	struct i2c_controller *controller = (struct i2c_controller *)link;
	bool joins_burst = instruction.is_data && controller->sends_bursts;

	if (!joins_burst || controller->count == BURST_MAX)
		controller_flush(link);
	controller->message[0] = instruction.is_data ? CONTROL_DATA : CONTROL_INSTRUCTION;
	controller->message[++controller->count] = instruction.byte;
	/* The next message takes its own time to reach its first byte. */
	if (!joins_burst)
		pause_for(controller, instruction_time(controller->profile, instruction) -
					      MESSAGE_BYTES * controller->byte_time);
}

static void send_sequence(struct i2c_controller *controller, const int *codes, int count)
{
	for (int i = 0; i < count; i++)
		controller_send(&controller->link, 0,
				(struct instruction){ (codes[i] & DATA) != 0, (uint8_t)codes[i] });
}

#define INSTRUCT(controller, ...) send_sequence(controller, ARRAY_AND_COUNT(int, __VA_ARGS__))

/* Seeed's JDH1804 datasheet has three function sets, 5 ms apart. The driver sends the third. */
static void set_up_aip31068(struct i2c_controller *controller)
{
	int function_set = OP_FUNCTION | (controller->profile->two_lines ? FUNCTION_TWO_LINES : 0);

	for (int i = 0; i < 2 && !controller->has_started; i++) {
		INSTRUCT(controller, function_set);
		pause_for(controller, 5 * MILLISECOND);
	}
}

/* ST7032 datasheet, instruction table 1: bias, contrast, power and follower. It ends in table 0. */
static void set_up_st7032(struct i2c_controller *controller)
{
	const struct profile *profile = controller->profile;
	int function_set =
		OP_FUNCTION | FUNCTION_8_BIT | (profile->two_lines ? FUNCTION_TWO_LINES : 0);
	int contrast = levels_scale(controller->contrast, 63);
	int booster = profile->is_5_volt ? 0 : 0x04;

	INSTRUCT(controller, function_set, function_set | 0x01, 0x14, 0x70 | (contrast & 0x0f),
		 0x50 | booster | contrast >> 4, 0x6c);
	if (!controller->has_started)
		pause_for(controller, 200 * MILLISECOND);
	INSTRUCT(controller, function_set);
}

static void send_us2066_brightness(struct i2c_controller *controller)
{
	INSTRUCT(controller, 0x2a, 0x79, 0x81, levels_scale(controller->brightness, 0xff), 0x78,
		 0x28);
}

/* SSD1311 datasheet, and Newhaven's example. 2A and 79 enter the extended sets; 78 and 28 leave. */
static void set_up_us2066(struct i2c_controller *controller)
{
	const struct profile *profile = controller->profile;
	int regulator = profile->is_5_volt ? 0x5c : 0x00, lines = profile->line_step ? 0x09 : 0x08;

	/* A sequence that was cut short may take the first of these for a command's value. */
	INSTRUCT(controller, 0x78, 0x78, 0x28);
	INSTRUCT(controller, 0x2a, 0x71, DATA | regulator, 0x28);
	if (!controller->has_started)
		INSTRUCT(controller, OP_CONTROL);
	INSTRUCT(controller, 0x2a, 0x79, 0xd5, 0x70, 0x78);	  /* the clock */
	INSTRUCT(controller, lines, 0x06);			  /* and their direction */
	INSTRUCT(controller, 0x72, DATA | 0x00);		  /* ROM A, with eight slots */
	INSTRUCT(controller, 0x2a, 0x79, 0xda, 0x10, 0xdc, 0x00); /* the pins */
	INSTRUCT(controller, 0x81, levels_scale(controller->brightness, 0xff));
	INSTRUCT(controller, 0xd9, 0xf1, 0xdb, 0x40, 0x78, 0x28); /* the phases and the voltage */
	if (!controller->has_started)
		pause_for(controller, 100 * MILLISECOND);
}

static const struct built_in_chip {
	void (*set_up)(struct i2c_controller *controller);
	void (*send_contrast)(struct i2c_controller *controller); /* these two may be NULL */
	void (*send_brightness)(struct i2c_controller *controller);
	const char *other_address; /* advice, if it can have another */
	int address;
	unsigned lacks;
	bool eight_bit;
} built_in_chips[] = {
	[CHIP_AIP31068] = { .set_up = set_up_aip31068, .address = 0x3e },
	[CHIP_ST7032] = {
		.set_up = set_up_st7032,
		.send_contrast = set_up_st7032,
		.address = 0x3e,
		.lacks = LACKS_FUNCTION_SET,
		.eight_bit = true,
	},
	[CHIP_US2066] = {
		.set_up = set_up_us2066,
		.send_brightness = send_us2066_brightness,
		.other_address = "the other of 0x3c and 0x3d",
		.address = 0x3c,
		.lacks = LACKS_FUNCTION_SET,
	},
};

/* A repair sends these too: a chip that lost its power stays blank without them. */
static void controller_resync(struct link *link, int index UNUSED, enum resync_depth depth UNUSED)
{
	struct i2c_controller *controller = (struct i2c_controller *)link;

	controller->chip->set_up(controller);
	controller->has_started = true;
}

/* The AiP31068 wants 50 ms after power-up, 10 more than an HD44780. */
static void controller_prepare(struct link *link, int wait)
{
	if (wait)
		pause_for((struct i2c_controller *)link, wait + 10 * MILLISECOND);
}

static int message_cost(const struct i2c_controller *controller, uint8_t byte)
{
	int on_the_bus = MESSAGE_BYTES * i2c_clock_byte_time(USUAL_KHZ);

	return MAX(on_the_bus,
		   instruction_time(controller->profile, (struct instruction){ false, byte }));
}

static struct costs controller_costs(const struct link *link)
{
	const struct i2c_controller *controller = (const struct i2c_controller *)link;
	struct costs costs = { .command = message_cost(controller, OP_DDRAM),
			       .data = message_cost(controller, OP_DDRAM),
			       .home = message_cost(controller, OP_HOME),
			       .clear = message_cost(controller, OP_CLEAR) };

	if (controller->sends_bursts) {
		costs.data = controller->byte_time;
		costs.rs_change = controller->byte_time;
	}
	return costs;
}

static void controller_set_levels(struct link *link, const struct levels *levels, unsigned which)
{
	struct i2c_controller *controller = (struct i2c_controller *)link;
	const struct built_in_chip *chip = controller->chip;
	bool has_light = controller->profile->level_support.has_colour;
	bool contrast_changes = controller->contrast != levels->contrast;
	bool brightness_changes = controller->brightness != levels->brightness;

	controller->contrast = levels->contrast;
	controller->brightness = levels->brightness;
	if (chip->send_contrast && contrast_changes)
		chip->send_contrast(controller);
	if (chip->send_brightness && brightness_changes)
		chip->send_brightness(controller);
	/* Only beside a controller that answers is another chip taken for the backlight. */
	controller_flush(link);
	if (has_light && !link->failure.is_set && which & (LEVELS_BRIGHTNESS | LEVELS_COLOUR))
		i2c_light_set(&controller->light, levels);
}

static void controller_close(struct link *link)
{
	struct i2c_controller *controller = (struct i2c_controller *)link;

	i2c_bus_close(&controller->light.bus);
	i2c_bus_close(&controller->bus);
	free(controller);
}

static bool attach(struct i2c_controller *controller, const struct i2c_options *options,
		   struct error *error)
{
	const struct built_in_chip *chip = controller->chip;
	int address = options->address;

	/* None of these chips can be at the backpacks' address, so that means that none was set. */
	if (address == BACKPACK_ADDRESS_USUAL)
		address = chip->address;
	controller->light.bus.fd = -1;
	controller->bus.advice = chip->other_address;
	if (!i2c_bus_open(&controller->bus, options->device, error))
		return false;
	if (!i2c_bus_select(&controller->bus, address, error))
		return false;
	if (!controller->profile->level_support.has_colour)
		return true;
	controller->light.choice = options->light_chip;
	controller->light.current = options->light_current;
	return i2c_light_open(&controller->light, options->device, error);
}

static const struct link_ops ops = {
	.prepare = controller_prepare,
	.resync = controller_resync,
	.send = controller_send,
	.flush = controller_flush,
	.costs = controller_costs,
	.set_levels = controller_set_levels,
	.close = controller_close,
};

struct display *i2c_controller_open(const struct i2c_options *options,
				    const struct profile *profile, struct error *error)
{
	struct i2c_controller *controller = link_allocate(sizeof *controller, &ops, error);

	if (!controller)
		return NULL;

	struct link *link = &controller->link;
	controller->profile = profile;
	controller->chip = &built_in_chips[profile->chip];
	controller->contrast = profile->level_support.usual_contrast;
	controller->brightness = LEVEL_MAX / 2;
	if (!attach(controller, options, error)) {
		controller_close(link);
		return NULL;
	}
	memcpy(link->info.path, controller->bus.path, sizeof link->info.path);
	link->eight_bit = controller->chip->eight_bit;
	link->lacks = controller->chip->lacks;

	/* No transfer to these chips is both harmless and long enough to time the bus by. */
	controller->byte_time = i2c_clock_byte_time(options->speed ? options->speed : FASTEST_KHZ);
	bool is_slow_enough = controller->byte_time >=
			      instruction_time(profile, (struct instruction){ true, ' ' });
	controller->sends_bursts =
		is_slow_enough && !controller->bus.smbus_only && options->max_transfer > BURST_MAX;
	return driver_open_display(link, profile, error);
}
