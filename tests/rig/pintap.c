/*
 * LD_PRELOAD stand-in for /dev/i2c-N, /dev/gpiochipN and /dev/parportN that
 * logs every change of the output pins, one "<ns> <kind> <hex>" line each.
 *
 *   PINTAP            a folder. The log is "pins"; while "missing", "unplugged" or "stuck"
 *                     exists there, the device cannot be opened, fails, or hangs
 *   PINTAP_KHZ        the I2C clock (100): a transfer takes as long as it would on that bus
 *   PINTAP_SMBUS      if 1, the adapter has no plain transfers
 *   PINTAP_CHIP       the number of the one GPIO chip (0), which is a Raspberry Pi's header
 *   PINTAP_BUSY_LINE  a line that SPI holds
 */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/ppdev.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "open_names.h"

enum { MAX_FD = 65536, CHIP_LINES = 54 };
enum kind { NONE, I2C, CHIP, LINES, PARPORT };

static unsigned char kinds[MAX_FD];
static struct gpio_v2_line_request *requests[MAX_FD];
static uint64_t gpio_levels;
static unsigned char port_data, port_control = 0x0b; /* every pin low */
static int log_fd = -1;

static enum kind kind_of(int fd)
{
	return fd >= 0 && fd < MAX_FD ? kinds[fd] : NONE;
}

static int64_t now_ns(void)
{
	struct timespec t;

	clock_gettime(CLOCK_MONOTONIC, &t);
	return t.tv_sec * 1000000000LL + t.tv_nsec;
}

static void record(int64_t ns, const char *kind, uint64_t value)
{
	char line[64];
	int n = snprintf(line, sizeof line, "%lld %s %llx\n", (long long)ns, kind,
			 (unsigned long long)value);

	syscall(SYS_write, log_fd, line, n);
}

static int fail(int error)
{
	errno = error;
	return -1;
}

static long setting(const char *name, long fallback)
{
	const char *value = getenv(name);

	return value ? strtol(value, NULL, 10) : fallback;
}

static int open_in_folder(const char *name, int flags)
{
	char path[256];

	snprintf(path, sizeof path, "%s/%s", getenv("PINTAP"), name);
	return (int)syscall(SYS_openat, AT_FDCWD, path, flags | O_CLOEXEC);
}

static int has_fault(const char *name)
{
	int fd = open_in_folder(name, O_RDONLY);

	return fd >= 0 && syscall(SYS_close, fd) == 0;
}

static int unplugged(void)
{
	while (has_fault("stuck"))
		usleep(10000);
	return has_fault("unplugged");
}

static int i2c_transfer(const unsigned char *bytes, size_t count)
{
	/* Start and address, nine clocks a byte, stop. */
	int64_t start = now_ns(), bit = 1000000 / setting("PINTAP_KHZ", 100);
	int64_t end = start + (11 + 9 * (int64_t)count) * bit;
	struct timespec until = { end / 1000000000, end % 1000000000 };

	if (unplugged())
		return fail(EREMOTEIO);
	record(start, "transfer", count);
	for (size_t i = 0; i < count; i++)
		record(start + (19 + 9 * (int64_t)i) * bit, "i2c", bytes[i]);
	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
		;
	return 0;
}

static int i2c_ioctl(unsigned long request, void *arg)
{
	struct i2c_rdwr_ioctl_data *batch = arg;
	struct i2c_smbus_ioctl_data *smbus = arg;

	switch (request) {
	case I2C_FUNCS:
		*(unsigned long *)arg =
			setting("PINTAP_SMBUS", 0) ? I2C_FUNC_SMBUS_EMUL : I2C_FUNC_I2C;
		return 0;
	case I2C_RDWR:
		for (unsigned i = 0; i < batch->nmsgs; i++) {
			if (batch->msgs[i].flags & I2C_M_RD)
				return fail(EOPNOTSUPP);
			if (i2c_transfer(batch->msgs[i].buf, batch->msgs[i].len) < 0)
				return -1;
		}
		return (int)batch->nmsgs;
	case I2C_SMBUS:
		if (smbus->read_write == I2C_SMBUS_READ)
			return fail(EOPNOTSUPP);
		if (smbus->size == I2C_SMBUS_BYTE)
			return i2c_transfer(&smbus->command, 1);
		return i2c_transfer((unsigned char[]){ smbus->command, smbus->data->byte }, 2);
	}
	return 0;
}

static uint64_t line_flags(const struct gpio_v2_line_config *config, unsigned line)
{
	for (unsigned i = 0; i < config->num_attrs; i++)
		if (config->attrs[i].attr.id == GPIO_V2_LINE_ATTR_ID_FLAGS &&
		    config->attrs[i].mask >> line & 1)
			return config->attrs[i].attr.flags;
	return config->flags;
}

static void set_lines(const struct gpio_v2_line_request *lines, uint64_t mask, uint64_t bits)
{
	for (unsigned i = 0; i < lines->num_lines; i++) {
		uint64_t flags = line_flags(&lines->config, i);
		uint64_t level = (bits >> i & 1) ^ !!(flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW);

		if (mask >> i & 1 && flags & GPIO_V2_LINE_FLAG_OUTPUT)
			gpio_levels = (gpio_levels & ~(1ULL << lines->offsets[i])) |
				      level << lines->offsets[i];
	}
	record(now_ns(), "gpio", gpio_levels);
}

static void apply_config(const struct gpio_v2_line_request *lines)
{
	uint64_t bits = 0, inputs = 0;

	for (unsigned i = 0; i < lines->num_lines; i++)
		if (line_flags(&lines->config, i) & GPIO_V2_LINE_FLAG_INPUT)
			inputs |= 1ULL << lines->offsets[i];
	record(now_ns(), "inputs", inputs);
	for (unsigned i = 0; i < lines->config.num_attrs; i++)
		if (lines->config.attrs[i].attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES)
			bits |= lines->config.attrs[i].attr.values & lines->config.attrs[i].mask;
	set_lines(lines, ~0ULL, bits);
}

static int chip_ioctl(unsigned long request, void *arg)
{
	struct gpio_v2_line_info *info = arg;
	struct gpio_v2_line_request *lines = arg;

	switch (request) {
	case GPIO_GET_CHIPINFO_IOCTL:
		*(struct gpiochip_info *)arg =
			(struct gpiochip_info){ "gpiochip0", "pinctrl-rp1", CHIP_LINES };
		return 0;
	case GPIO_V2_GET_LINEINFO_IOCTL:
		snprintf(info->name, sizeof info->name, "GPIO%u", info->offset);
		if (info->offset == setting("PINTAP_BUSY_LINE", -1)) {
			info->flags = GPIO_V2_LINE_FLAG_USED;
			snprintf(info->consumer, sizeof info->consumer, "spi0 CS0");
		}
		return info->offset < CHIP_LINES ? 0 : fail(EINVAL);
	case GPIO_V2_GET_LINE_IOCTL:
		for (unsigned i = 0; i < lines->num_lines; i++)
			if (lines->offsets[i] >= CHIP_LINES ||
			    lines->offsets[i] == setting("PINTAP_BUSY_LINE", -1))
				return fail(lines->offsets[i] >= CHIP_LINES ? EINVAL : EBUSY);
		lines->fd = eventfd(0, EFD_CLOEXEC);
		kinds[lines->fd] = LINES;
		requests[lines->fd] = memcpy(malloc(sizeof *lines), lines, sizeof *lines);
		apply_config(lines);
		return 0;
	}
	return fail(EINVAL);
}

static int lines_ioctl(struct gpio_v2_line_request *lines, unsigned long request, void *arg)
{
	struct gpio_v2_line_values *values = arg;

	if (unplugged())
		return fail(ENODEV);
	switch (request) {
	case GPIO_V2_LINE_SET_VALUES_IOCTL:
		set_lines(lines, values->mask, values->bits);
		return 0;
	case GPIO_V2_LINE_GET_VALUES_IOCTL:
		values->bits = 0;
		return 0;
	case GPIO_V2_LINE_SET_CONFIG_IOCTL:
		lines->config = *(struct gpio_v2_line_config *)arg;
		apply_config(lines);
		return 0;
	}
	return fail(EINVAL);
}

static int parport_ioctl(unsigned long request, void *arg)
{
	struct ppdev_frob_struct *frob = arg;

	switch (request) {
	case PPWDATA:
		port_data = *(unsigned char *)arg;
		break;
	case PPWCONTROL:
		port_control = *(unsigned char *)arg;
		break;
	case PPFCONTROL:
		port_control = (port_control & ~frob->mask) ^ frob->val;
		break;
	default:
		return 0;
	}
	/* Logged as the connector's levels: the port inverts control bits 0, 1 and 3. */
	record(now_ns(), "parport", ((port_control ^ 0x0b) & 0x0f) << 8 | port_data);
	return 0;
}

int ioctl(int fd, unsigned long request, ...)
{
	va_list args;
	void *arg;

	va_start(args, request);
	arg = va_arg(args, void *);
	va_end(args);
	request &= 0xffffffff;
	switch (kind_of(fd)) {
	case I2C:
		return i2c_ioctl(request, arg);
	case CHIP:
		return chip_ioctl(request, arg);
	case LINES:
		return lines_ioctl(requests[fd], request, arg);
	case PARPORT:
		return parport_ioctl(request, arg);
	default:
		return (int)syscall(SYS_ioctl, fd, request, arg);
	}
}

ssize_t write(int fd, const void *bytes, size_t count)
{
	if (kind_of(fd) == I2C && setting("PINTAP_SMBUS", 0))
		return fail(EOPNOTSUPP);
	if (kind_of(fd) == I2C)
		return i2c_transfer(bytes, count) < 0 ? -1 : (ssize_t)count;
	return syscall(SYS_write, fd, bytes, count);
}

int close(int fd)
{
	if (kind_of(fd) == LINES)
		free(requests[fd]);
	if (kind_of(fd) != NONE)
		kinds[fd] = NONE;
	return (int)syscall(SYS_close, fd);
}

static int tap_open(const char *path, int flags, mode_t mode)
{
	enum kind kind = !strncmp(path, "/dev/i2c-", 9)	       ? I2C
			 : !strncmp(path, "/dev/gpiochip", 13) ? CHIP
			 : !strncmp(path, "/dev/parport", 12)  ? PARPORT
							       : NONE;

	if ((kind && has_fault("missing")) ||
	    (kind == CHIP && strtol(path + 13, NULL, 10) != setting("PINTAP_CHIP", 0)))
		return fail(ENOENT);
	/* ThreadSanitizer must see it, or it takes a number that is used again for a race. */
	int (*next_open)(const char *, int, ...) = dlsym(RTLD_NEXT, "open64");
	int fd = next_open(kind ? "/dev/null" : path, flags, mode);

	if (kind && fd >= 0) {
		kinds[fd] = kind;
		if (log_fd < 0)
			log_fd = open_in_folder("pins", O_WRONLY | O_APPEND);
	}
	return fd;
}
