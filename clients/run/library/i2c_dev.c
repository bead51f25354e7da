#include "clients/run/library/i2c_dev.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "clients/run/library/parent.h"

/*
 * Linux keeps the chosen address in the open file, which dup(), fork() and exec() share. We keep
 * our mark there too, as the file's signal for O_ASYNC, and so need no table of descriptors. No
 * program uses these two signals: the C library reserves them.
 */
enum mark { MARK_NONE = 0, MARK_NO_BUS = 32, MARK_DISPLAY = 33 };

/* While the display is chosen, the real bus has this reserved address (UM10204, table 4). */
enum { PARKING_ADDRESS = 0x03 };

/* These two only make errors more helpful, so they need not follow dup() or exec(). */
static atomic_uchar chosen_addresses[1024];
static atomic_int no_bus_error = EREMOTEIO;

static int fail_with(int error)
{
	errno = error;
	return -1;
}

static enum mark mark_of(int fd)
{
	int reason = errno, number = fcntl(fd, F_GETSIG);

	errno = reason;
	return number == MARK_NO_BUS || number == MARK_DISPLAY ? (enum mark)number : MARK_NONE;
}

bool i2c_dev_is_bus_path(const char *path)
{
	static const char prefix[] = "/dev/i2c-";

	if (!path || strncmp(path, prefix, strlen(prefix)) != 0)
		return false;
	path += strlen(prefix);
	return *path && !path[strspn(path, "0123456789")];
}

int i2c_dev_finish_open(int fd, int flags)
{
	if (fd >= 0 || (errno != ENOENT && errno != ENODEV && errno != EACCES && errno != EPERM))
		return fd;
	no_bus_error = errno == EACCES || errno == EPERM ? errno : EREMOTEIO;
	fd = (int)syscall(SYS_openat, AT_FDCWD, "/dev/null", flags & (O_ACCMODE | O_CLOEXEC));
	if (fd >= 0)
		fcntl(fd, F_SETSIG, MARK_NO_BUS);
	return fd;
}

/* What drivers return when nothing acknowledges (Linux, "I2C/SMBUS Fault Codes"). */
static void note_failure(unsigned long address, bool was_write)
{
	if (errno == ENXIO || errno == EREMOTEIO || errno == EIO || errno == ENODEV ||
	    errno == no_bus_error)
		parent_note_miss(address, was_write);
}

ssize_t i2c_dev_note_result(int fd, ssize_t result, bool was_write)
{
	if (result < 0 && fd >= 0 && fd < COUNT(chosen_addresses))
		note_failure(chosen_addresses[fd], was_write);
	return result;
}

bool i2c_dev_takes(int fd)
{
	return mark_of(fd) != MARK_NONE;
}

ssize_t i2c_dev_write(int fd, const void *bytes, size_t count)
{
	if (mark_of(fd) != MARK_DISPLAY)
		return i2c_dev_note_result(fd, fail_with(no_bus_error), count > 0);
	count = MIN(count, REQUEST_BYTES_MAX);
	return parent_write(bytes, count) ? (ssize_t)count : -1;
}

ssize_t i2c_dev_read(int fd, void *bytes, size_t count)
{
	if (mark_of(fd) != MARK_DISPLAY)
		return i2c_dev_note_result(fd, fail_with(no_bus_error), false);
	count = MIN(count, REQUEST_BYTES_MAX);
	return parent_read(bytes, count) ? (ssize_t)count : -1;
}

/* A descriptor that the program has used as a bus. */
struct bus {
	ioctl_function *next;
	int fd;
	bool is_real;
};

static int route(const struct bus *bus, unsigned long address)
{
	struct stat status;

	if (!parent_may_take(address))
		return ROUTE_BUS;

	bool has_node = bus->is_real && fstat(bus->fd, &status) == 0;
	return parent_route(address, bus->is_real, has_node ? status.st_rdev : 0);
}

static int choose_address(const struct bus *bus, unsigned long request, unsigned long address)
{
	int way = route(bus, address);

	if (way < 0)
		return -1;
	if (!bus->is_real && address >= REQUEST_ADDRESSES)
		return fail_with(EINVAL);
	if (bus->is_real &&
	    bus->next(bus->fd, request, way == ROUTE_DISPLAY ? PARKING_ADDRESS : address) < 0)
		return -1;
	if (bus->fd < COUNT(chosen_addresses))
		chosen_addresses[bus->fd] = address < REQUEST_ADDRESSES ? (uint8_t)address : 0;
	if (way == ROUTE_DISPLAY)
		return fcntl(bus->fd, F_SETSIG, MARK_DISPLAY);
	return fcntl(bus->fd, F_SETSIG, bus->is_real ? MARK_NONE : MARK_NO_BUS);
}

/* Where the bytes after the command are, and how many. False if the call is not valid. */
static bool find_smbus_data(const struct i2c_smbus_ioctl_data *call, uint8_t **data, size_t *count)
{
	bool reads = call->read_write == I2C_SMBUS_READ;

	if (!call->data)
		return false;
	*data = call->data->block;
	switch (call->size) {
	case I2C_SMBUS_BYTE:
	case I2C_SMBUS_BYTE_DATA:
		*count = 1;
		return true;
	case I2C_SMBUS_WORD_DATA:
	case I2C_SMBUS_PROC_CALL:
		*count = 2;
		return true;
	case I2C_SMBUS_BLOCK_DATA:
		/* The length goes on the wire too. A PCF8574 has no length to send back. */
		*count = 1 + (size_t)call->data->block[0];
		return !reads && *count <= 1 + I2C_SMBUS_BLOCK_MAX;
	case I2C_SMBUS_I2C_BLOCK_BROKEN:
	case I2C_SMBUS_I2C_BLOCK_DATA:
		if (reads && call->size == I2C_SMBUS_I2C_BLOCK_BROKEN)
			call->data->block[0] = I2C_SMBUS_BLOCK_MAX;
		*data = call->data->block + 1;
		*count = call->data->block[0];
		return *count <= I2C_SMBUS_BLOCK_MAX;
	default:
		return false;
	}
}

/* A PCF8574 knows no commands: it puts each byte on its pins. */
static bool smbus_to_display(const struct i2c_smbus_ioctl_data *call)
{
	uint8_t out[2 + I2C_SMBUS_BLOCK_MAX] = { call->command }, *data;
	bool is_call = call->size == I2C_SMBUS_PROC_CALL;
	bool reads = call->read_write == I2C_SMBUS_READ;
	size_t count;

	if (call->size == I2C_SMBUS_QUICK)
		return parent_write(out, 0);
	if (call->size == I2C_SMBUS_BYTE && !reads)
		return parent_write(out, 1);
	if (!find_smbus_data(call, &data, &count)) {
		errno = EINVAL;
		return false;
	}
	if (reads && !is_call)
		return (call->size == I2C_SMBUS_BYTE || parent_write(out, 1)) &&
		       parent_read(data, count);
	memcpy(out + 1, data, count);
	return parent_write(out, 1 + count) && (!is_call || parent_read(data, count));
}

static int smbus(ioctl_function *next, int fd, struct i2c_smbus_ioctl_data *call)
{
	enum mark mark = mark_of(fd);

	if (mark == MARK_DISPLAY)
		return smbus_to_display(call) ? 0 : -1;

	int result = mark == MARK_NO_BUS ? fail_with(no_bus_error) : next(fd, I2C_SMBUS, call);
	return (int)i2c_dev_note_result(
		fd, result, call->read_write == I2C_SMBUS_WRITE && call->size != I2C_SMBUS_QUICK);
}

/* The other chips' messages stay one transaction, so that none loses its repeated start. */
static int transfer(const struct bus *bus, const struct i2c_rdwr_ioctl_data *all)
{
	struct i2c_msg others[I2C_RDWR_IOCTL_MAX_MSGS], ours[I2C_RDWR_IOCTL_MAX_MSGS];
	struct i2c_rdwr_ioctl_data rest = { .msgs = others };
	int our_count = 0, done = 0;

	if (!all->msgs || !all->nmsgs || all->nmsgs > I2C_RDWR_IOCTL_MAX_MSGS)
		return fail_with(EINVAL);
	for (const struct i2c_msg *message = all->msgs; message < all->msgs + all->nmsgs;
	     message++) {
		int way = message->flags & I2C_M_TEN ? ROUTE_BUS : route(bus, message->addr);

		if (way < 0)
			return -1;
		if (message->len > REQUEST_BYTES_MAX)
			return fail_with(EINVAL);
		if (way == ROUTE_DISPLAY)
			ours[our_count++] = *message;
		else
			others[rest.nmsgs++] = *message;
	}
	if (rest.nmsgs)
		done = bus->is_real ? bus->next(bus->fd, I2C_RDWR, &rest) : fail_with(no_bus_error);
	if (done < 0) {
		note_failure(others->addr, others->len && !(others->flags & I2C_M_RD));
		return -1;
	}
	for (const struct i2c_msg *message = ours; message < ours + our_count; message++)
		if (message->flags & I2C_M_RD ? !parent_read(message->buf, message->len)
					      : !parent_write(message->buf, message->len))
			return -1;
	return done + our_count;
}

int i2c_dev_ioctl(ioctl_function *next, int fd, unsigned long request, void *argument)
{
	unsigned number = (unsigned)request; /* musl passes an int */
	struct bus bus = { .next = next, .fd = fd };
	unsigned long functions;

	if (number == I2C_SMBUS && argument)
		return smbus(next, fd, argument);
	if (number < I2C_RETRIES || number > I2C_PEC)
		return next(fd, request, argument);

	/* So a real bus is found by whatever name and call it was opened. */
	bus.is_real = next(fd, I2C_FUNCS, &functions) == 0;
	if (!bus.is_real && mark_of(fd) == MARK_NONE)
		return next(fd, request, argument);
	if (number == I2C_SLAVE || number == I2C_SLAVE_FORCE)
		return choose_address(&bus, number, (uintptr_t)argument);
	if (number == I2C_RDWR && argument)
		return transfer(&bus, argument);
	if (bus.is_real)
		return next(fd, request, argument);
	if (number == I2C_FUNCS && argument)
		*(unsigned long *)argument = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
	return 0;
}
