/*
 * LD_PRELOAD stand-in for the devices that answer: I2C, SPI, USB and the parallel port. Each
 * access goes to a model in bridged.py, over the packet socket $BRIDGE/NAME, where NAME is the last
 * part of the device's path. Files that describe devices under /sys are read from $BRIDGE too.
 *
 *   request  a letter, an address, and the bytes to write
 *   reply    an errno or 0, and the bytes read
 */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/ppdev.h>
#include <linux/spi/spidev.h>
#include <linux/usbdevice_fs.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <ucontext.h>
#include <unistd.h>

#include "open_names.h"

enum { MAX_FD = 65536, MESSAGE_MAX = 2048 };
enum { PORT_DATA, PORT_STATUS, PORT_CONTROL };

static bool bridged[MAX_FD];
static uint8_t addresses[MAX_FD];

static bool is_bridged(int fd)
{
	return fd >= 0 && fd < MAX_FD && bridged[fd];
}

static int fail(int error)
{
	errno = error;
	return -1;
}

/* Returns the number of bytes that came back. */
static int exchange(int fd, char letter, int address, const void *out, size_t count, void *in,
		    size_t room)
{
	uint8_t packet[2 + MESSAGE_MAX] = { (uint8_t)letter, (uint8_t)address };
	ssize_t length;

	if (count)
		memcpy(packet + 2, out, count);
	if (send(fd, packet, 2 + count, MSG_NOSIGNAL) < 0)
		return fail(ENODEV);
	do
		length = recv(fd, packet, 1 + room, 0);
	while (length < 0 && errno == EINTR);
	if (length < 1)
		return fail(ENODEV);
	if (packet[0])
		return fail(packet[0]);
	if (length > 1 && in)
		memcpy(in, packet + 1, (size_t)length - 1);
	return (int)length - 1;
}

static int i2c_write(int fd, const void *bytes, size_t count)
{
	return exchange(fd, 'W', addresses[fd], bytes, count, NULL, 0);
}

static int i2c_read(int fd, void *byte)
{
	return exchange(fd, 'R', addresses[fd], NULL, 0, byte, 1);
}

static int smbus(int fd, struct i2c_smbus_ioctl_data *call)
{
	if (call->read_write == I2C_SMBUS_WRITE && call->size == I2C_SMBUS_BYTE_DATA)
		return i2c_write(fd, (uint8_t[]){ call->command, call->data->byte }, 2);
	if (call->read_write == I2C_SMBUS_WRITE)
		return i2c_write(fd, &call->command, call->size == I2C_SMBUS_QUICK ? 0 : 1);
	if (call->size == I2C_SMBUS_BYTE_DATA && i2c_write(fd, &call->command, 1) < 0)
		return -1;
	return i2c_read(fd, &call->data->byte) < 0 ? -1 : 0;
}

static int spi(int fd, const struct spi_ioc_transfer *transfer)
{
	/* NOLINTBEGIN(performance-no-int-to-ptr): the kernel's struct has them as numbers */
	const void *out = (const void *)(uintptr_t)transfer->tx_buf;
	void *in = (void *)(uintptr_t)transfer->rx_buf;
	/* NOLINTEND(performance-no-int-to-ptr) */

	return exchange(fd, 'S', 0, out, transfer->len, in, transfer->len);
}

static int bridged_ioctl(int fd, unsigned long request, void *argument)
{
	struct usbdevfs_ctrltransfer *control = argument;

	switch (request) {
	case I2C_SLAVE:
		addresses[fd] = (uintptr_t)argument & 0x7f;
		return exchange(fd, 'A', addresses[fd], NULL, 0, NULL, 0);
	case I2C_FUNCS:
		*(unsigned long *)argument =
			I2C_FUNC_SMBUS_EMUL | (getenv("BRIDGE_SMBUS") ? 0 : I2C_FUNC_I2C);
		return 0;
	case I2C_SMBUS:
		return smbus(fd, argument);
	case SPI_IOC_MESSAGE(1):
		return spi(fd, argument);
	case USBDEVFS_CONTROL:
		return exchange(fd, 'U', 0, control, 8, control->data, control->wLength);
	case PPWDATA:
		return exchange(fd, 'O', PORT_DATA, argument, 1, NULL, 0);
	case PPWCONTROL:
		return exchange(fd, 'O', PORT_CONTROL, argument, 1, NULL, 0);
	case PPRSTATUS:
		return exchange(fd, 'I', PORT_STATUS, NULL, 0, argument, 1) < 0 ? -1 : 0;
	default:
		return 0;
	}
}

int ioctl(int fd, unsigned long request, ...)
{
	va_list arguments;

	va_start(arguments, request);
	void *argument = va_arg(arguments, void *);
	va_end(arguments);
	if (is_bridged(fd))
		return bridged_ioctl(fd, request & 0xffffffff, argument);
	return (int)syscall(SYS_ioctl, fd, request, argument);
}

ssize_t write(int fd, const void *bytes, size_t count)
{
	if (!is_bridged(fd))
		return syscall(SYS_write, fd, bytes, count);
	return i2c_write(fd, bytes, count) < 0 ? -1 : (ssize_t)count;
}

ssize_t read(int fd, void *bytes, size_t count)
{
	static ssize_t (*next_read)(int, void *, size_t);

	if (is_bridged(fd))
		return i2c_read(fd, bytes);
	/* The sanitizers must see the other reads, to know what has been written and by whom. */
	if (!__atomic_load_n(&next_read, __ATOMIC_RELAXED))
		__atomic_store_n(&next_read, dlsym(RTLD_NEXT, "read"), __ATOMIC_RELAXED);
	return next_read(fd, bytes, count);
}

int close(int fd)
{
	if (is_bridged(fd))
		bridged[fd] = false;
	return (int)syscall(SYS_close, fd);
}

static int open_model(const char *name)
{
	struct sockaddr_un model = { .sun_family = AF_UNIX };
	int fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);

	snprintf(model.sun_path, sizeof model.sun_path, "%s/%s", getenv("BRIDGE"), name);
	if (connect(fd, (struct sockaddr *)&model, sizeof model) < 0) {
		close(fd);
		return fail(ENOENT);
	}
	bridged[fd] = true;
	return fd;
}

static int tap_open(const char *path, int flags, mode_t mode)
{
	static const char *const prefixes[] = { "/dev/i2c-", "/dev/spidev", "/dev/bus/usb/",
						"/dev/parport" };

	for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++)
		if (strncmp(path, prefixes[i], strlen(prefixes[i])) == 0)
			return open_model(strrchr(path, '/') + 1);
	/* ThreadSanitizer must see it, or it takes a number that is used again for a race. */
	int (*next_open)(const char *, int, ...) = dlsym(RTLD_NEXT, "open64");
	return next_open(path, flags, mode);
}

FILE *fopen(const char *path, const char *mode)
{
	FILE *(*next_fopen)(const char *, const char *) = dlsym(RTLD_NEXT, "fopen");
	char moved[512];

	if (strncmp(path, "/sys/class/i2c-dev/", 19) != 0)
		return next_fopen(path, mode);
	snprintf(moved, sizeof moved, "%s%s", getenv("BRIDGE"), path);
	return next_fopen(moved, mode);
}

#ifdef __x86_64__
/* LCDd reaches the parallel port with the processor's own instructions, which fault here. */
static int port_fd = -1;

static void on_port_access(int number, siginfo_t *info, void *context)
{
	enum { IN_FROM_DX = 0xec, OUT_TO_DX = 0xee, PORT_BASE = 0x378 };
	greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
	/* NOLINTNEXTLINE(performance-no-int-to-ptr): it is the instruction pointer */
	uint8_t opcode = *(const uint8_t *)registers[REG_RIP], byte = (uint8_t)registers[REG_RAX];
	int port = (uint16_t)registers[REG_RDX] - PORT_BASE;

	(void)info;
	if (opcode == OUT_TO_DX) {
		exchange(port_fd, 'O', port, &byte, 1, NULL, 0);
	} else if (opcode == IN_FROM_DX) {
		exchange(port_fd, 'I', port, NULL, 0, &byte, 1);
		registers[REG_RAX] = (registers[REG_RAX] & ~(greg_t)0xff) | byte;
	} else {
		signal(number, SIG_DFL);
		return;
	}
	registers[REG_RIP]++;
}

int iopl(int level);
int ioperm(unsigned long from, unsigned long count, int on);

int iopl(int level)
{
	struct sigaction action = { .sa_sigaction = on_port_access, .sa_flags = SA_SIGINFO };

	(void)level;
	if (port_fd < 0)
		port_fd = open_model("parport0");
	return sigaction(SIGSEGV, &action, NULL);
}

int ioperm(unsigned long from, unsigned long count, int on)
{
	(void)from;
	(void)count;
	return iopl(on);
}
#endif
