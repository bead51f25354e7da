/* A module wired straight to GPIO lines, which may belong to several chips. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "daemon/backend/backend.h"
#include "daemon/backend/gpio/lcdd.h"
#include "daemon/bus/gpio_lines.h"
#include "daemon/panel/hd44780/pins.h"

/* The signals are the module's pins, followed by the outputs. */
enum { OUTPUTS_MAX = 16, SIGNALS = PIN_COUNT + OUTPUTS_MAX, BANKS_MAX = 8, NAME_SIZE = 32 };

/* An estimate in nanoseconds, for the planner's costs. No wait depends on it. */
enum { IOCTL_TIME = 1000 };

struct gpio_options {
	char chip[64];
	char rs[NAME_SIZE], rw[NAME_SIZE], e[NAME_SIZE], e2[NAME_SIZE], backlight[NAME_SIZE];
	char data[256], outputs[256];
	bool backlight_active_low, read;
};

/* The initial lines are LCDproc's for a Raspberry Pi, which most guides follow. */
static const struct setting settings[] = {
	{ SETTING(gpio_options, chip, TEXT) },
	{ SETTING(gpio_options, rs, TEXT), .initial = "7" },
	{ SETTING(gpio_options, e, TEXT), .initial = "8" },
	{ SETTING(gpio_options, data, TEXT), .initial = "25, 24, 23, 18" },
	{ SETTING(gpio_options, e2, TEXT), .initial = "22" },
	{ SETTING(gpio_options, rw, TEXT) },
	{ SETTING(gpio_options, read, BOOL) },
	{ SETTING(gpio_options, backlight, TEXT) },
	{ SETTING(gpio_options, backlight_active_low, BOOL) },
	{ SETTING(gpio_options, outputs, TEXT) },
	{ 0 },
};

/* The lines that are on one chip. */
struct bank {
	char chip[sizeof((struct gpio_line *)0)->chip];
	int fd, count;
	uint8_t signals[SIGNALS];
	unsigned offsets[SIGNALS];
};

struct gpio {
	struct pin_port port;
	struct bank banks[BANKS_MAX];
	int bank_count;
	uint32_t levels;   /* by signal, as on the wires */
	uint32_t inverted; /* the signals that are active low */
};

static int split_lines(const char *words, char (*names)[NAME_SIZE], int room)
{
	char name[NAME_SIZE];
	int count = 0;

	for (; setting_next_word(&words, name, sizeof name); count++)
		if (count < room)
			memcpy(names[count], name, sizeof name);
	return count;
}

/* The line of each signal, or "" for one that is not wired. */
static bool list_lines(const struct gpio_options *options, const struct profile *profile,
		       char names[SIGNALS][NAME_SIZE], struct error *error)
{
	const char *const controls[] = { options->rs, options->rw, options->e,
					 profile->controllers > 1 ? options->e2 : "",
					 options->backlight };
	int width = split_lines(options->data, names, 0);

	memset(names, 0, sizeof(char[SIGNALS][NAME_SIZE]));
	if (width != 4 && width != 8)
		return fail(error,
			    "gpio.data: give four lines (D4 to D7) or eight (D0 to D7), not %d",
			    width);
	split_lines(options->data, names + 8 - width, width);
	for (int i = 0; i < COUNT(controls); i++)
		snprintf(names[8 + i], NAME_SIZE, "%s", controls[i]);
	if (split_lines(options->outputs, names + PIN_COUNT, OUTPUTS_MAX) > OUTPUTS_MAX)
		return fail(error, "gpio.outputs can have at most %d lines", OUTPUTS_MAX);
	return true;
}

static bool gpio_configure(const void *section, struct profile *profile, struct warnings *warnings,
			   struct error *error)
{
	const struct gpio_options *options = section;
	char names[SIGNALS][NAME_SIZE];

	if (!list_lines(options, profile, names, error))
		return false;
	profile->has_eight_data_lines = *names[0] != '\0';
	if (!*options->rs || !*options->e || (profile->controllers > 1 && !*options->e2))
		return fail(error, "gpio.rs and gpio.e each need a line, and so does gpio.e2 if "
				   "the panel has two controllers");
	if (options->read && !*options->rw)
		return fail(error, "gpio.read needs gpio.rw");
	for (int i = 0; i < SIGNALS; i++)
		for (int j = 0; j < i; j++)
			if (*names[i] && strcmp(names[i], names[j]) == 0)
				return fail(error, "gpio: line %s is given to two signals",
					    names[i]);
	if (options->read)
		warnings_add(warnings, LEVEL_WARNING,
			     "gpio.read is on: a 5 V panel will damage 3.3 V pins, such as a "
			     "Raspberry Pi's, unless a level shifter is between them");
	return true;
}

static uint64_t bank_bits(const struct bank *bank, uint32_t signals)
{
	uint64_t bits = 0;

	for (int i = 0; i < bank->count; i++)
		bits |= (uint64_t)(signals >> bank->signals[i] & 1) << i;
	return bits;
}

static struct gpio_v2_line_config bank_config(const struct bank *bank, uint32_t levels,
					      uint32_t inputs)
{
	struct gpio_v2_line_config config = { .flags = GPIO_V2_LINE_FLAG_OUTPUT };

	gpio_lines_add_attribute(
		&config, bank_bits(bank, ~inputs),
		(struct gpio_v2_line_attribute){ .id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES,
						 .values = bank_bits(bank, levels) });
	if (inputs)
		gpio_lines_add_attribute(
			&config, bank_bits(bank, inputs),
			(struct gpio_v2_line_attribute){ .id = GPIO_V2_LINE_ATTR_ID_FLAGS,
							 .flags = GPIO_V2_LINE_FLAG_INPUT });
	return config;
}

static bool bank_call(const struct bank *bank, unsigned long request, void *argument,
		      struct error *error)
{
	if (ioctl(bank->fd, request, argument) != 0)
		return fail(error, "%s: %s", bank->chip, strerror(errno));
	return true;
}

static bool set_levels(struct gpio *gpio, uint32_t levels, uint32_t which, struct error *error)
{
	for (struct bank *bank = gpio->banks; bank < gpio->banks + gpio->bank_count; bank++) {
		struct gpio_v2_line_values values = { bank_bits(bank, levels),
						      bank_bits(bank, which) };

		if (values.mask && !bank_call(bank, GPIO_V2_LINE_SET_VALUES_IOCTL, &values, error))
			return false;
	}
	gpio->levels = (gpio->levels & ~which) | (levels & which);
	return true;
}

static bool set_inputs(struct gpio *gpio, uint32_t inputs, struct error *error)
{
	for (struct bank *bank = gpio->banks; bank < gpio->banks + gpio->bank_count; bank++) {
		struct gpio_v2_line_config config = bank_config(bank, gpio->levels, inputs);

		if (bank_bits(bank, PIN_DATA) &&
		    !bank_call(bank, GPIO_V2_LINE_SET_CONFIG_IOCTL, &config, error))
			return false;
	}
	return true;
}

/* The data lines let go before R/W rises, and drive again only after it has fallen. */
static bool gpio_set(struct pin_port *port, unsigned pins, struct error *error)
{
	struct gpio *gpio = (struct gpio *)port;
	bool was_reading = gpio->levels & PIN_RW, reading = pins & PIN_RW;
	uint32_t which = ((1U << PIN_COUNT) - 1) & ~(was_reading || reading ? PIN_DATA : 0U);

	if (reading && !was_reading && !set_inputs(gpio, PIN_DATA, error))
		return false;
	if (!set_levels(gpio, pins ^ gpio->inverted, which, error))
		return false;
	if (was_reading && !reading)
		return set_inputs(gpio, 0, error);
	return true;
}

static bool gpio_write(struct pin_port *port, const struct pin_step *steps, int count,
		       struct error *error)
{
	return pin_port_write_paced(port, steps, count, gpio_set, error);
}

static bool gpio_read(struct pin_port *port, uint8_t *data, struct error *error)
{
	struct gpio *gpio = (struct gpio *)port;

	*data = 0;
	for (struct bank *bank = gpio->banks; bank < gpio->banks + gpio->bank_count; bank++) {
		struct gpio_v2_line_values values = { .mask = bank_bits(bank, PIN_DATA) };

		if (values.mask && !bank_call(bank, GPIO_V2_LINE_GET_VALUES_IOCTL, &values, error))
			return false;
		for (int i = 0; i < bank->count; i++)
			if ((values.bits & values.mask) >> i & 1)
				*data |= (uint8_t)(1 << bank->signals[i]);
	}
	return true;
}

static bool gpio_set_outputs(struct pin_port *port, const struct levels *levels, unsigned which,
			     struct error *error)
{
	if (!(which & LEVELS_OUTPUTS))
		return true;
	return set_levels((struct gpio *)port, levels->outputs << PIN_COUNT, ~0U << PIN_COUNT,
			  error);
}

static void gpio_close(struct pin_port *port)
{
	struct gpio *gpio = (struct gpio *)port;

	for (int i = 0; i < gpio->bank_count; i++)
		if (gpio->banks[i].fd >= 0)
			close(gpio->banks[i].fd);
	free(gpio);
}

static bool add_line(struct gpio *gpio, const char *chip, const char *name, int signal,
		     struct error *error)
{
	struct gpio_line line;
	struct bank *bank = gpio->banks;

	if (!gpio_lines_find(chip, name, &line, error))
		return false;
	while (bank < gpio->banks + gpio->bank_count && strcmp(bank->chip, line.chip) != 0)
		bank++;
	if (bank == gpio->banks + BANKS_MAX)
		return fail(error, "gpio: the lines are on more than %d chips", BANKS_MAX);
	if (!bank->count) {
		memcpy(bank->chip, line.chip, sizeof bank->chip);
		bank->fd = -1;
		gpio->bank_count++;
	}
	bank->signals[bank->count] = (uint8_t)signal;
	bank->offsets[bank->count++] = line.offset;
	return true;
}

static bool claim_lines(struct gpio *gpio, const struct gpio_options *options,
			const struct profile *profile, struct error *error)
{
	char names[SIGNALS][NAME_SIZE];

	if (!list_lines(options, profile, names, error))
		return false;
	for (int signal = 0; signal < SIGNALS; signal++)
		if (*names[signal] && !add_line(gpio, options->chip, names[signal], signal, error))
			return false;
	for (struct bank *bank = gpio->banks; bank < gpio->banks + gpio->bank_count; bank++) {
		struct gpio_v2_line_request request = { .num_lines = (unsigned)bank->count,
							.config = bank_config(bank, gpio->levels,
									      0) };

		memcpy(request.offsets, bank->offsets, sizeof bank->offsets);
		if (!gpio_lines_claim(bank->chip, &request, error))
			return false;
		bank->fd = request.fd;
	}
	return true;
}

static const struct pin_port_ops ops = {
	.write = gpio_write,
	.read = gpio_read,
	.set_levels = gpio_set_outputs,
	.close = gpio_close,
};

static struct display *gpio_open(const void *section, const struct profile *profile,
				 struct error *error)
{
	const struct gpio_options *options = section;
	struct gpio *gpio = pin_port_allocate(sizeof *gpio, &ops, error);

	if (!gpio)
		return NULL;
	gpio->levels = gpio->inverted = options->backlight_active_low ? PIN_BACKLIGHT : 0;
	gpio->port.readable = options->read;
	gpio->port.step_time = IOCTL_TIME;
	if (!claim_lines(gpio, options, profile, error)) {
		gpio_close(&gpio->port);
		return NULL;
	}
	memcpy(gpio->port.info.path, gpio->banks[0].chip, sizeof gpio->banks[0].chip);
	return pins_open_display(&gpio->port, profile, error);
}

const struct backend gpio_backend = {
	.settings = settings,
	.options_size = sizeof(struct gpio_options),
	.group = "gpio",
	.lcdd_connections = gpio_lcdd_connections,
	.translate = gpio_lcdd_translate,
	.configure = gpio_configure,
	.open = gpio_open,
};
