#include "clients/run/library/parent.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "common/backpack_address.h"
#include "common/clock.h"

/* At 100 kHz. A transfer is a start, a stop, and nine bits for the address and for each byte. */
#define BIT_TIME (10 * MICROSECOND)
#define ASKING_INTERVAL (100 * MILLISECOND)

static struct sockaddr_un socket_name = { .sun_family = AF_UNIX };
static char key[REQUEST_WORD];
static bool is_listed[REQUEST_ADDRESSES];

/* Before the program can change its environment, or at an earlier library's first call. */
__attribute__((constructor)) static void read_variable(void)
{
	static bool has_read;

	if (has_read)
		return;
	has_read = true;

	const char *value = getenv(REQUEST_VARIABLE);
	if (!value || strlen(value) < 2 * sizeof key) {
		for (int address = 0; address < REQUEST_ADDRESSES; address++)
			is_listed[address] = backpack_address_is_possible(address);
		return;
	}
	memcpy(socket_name.sun_path + 1, value, REQUEST_WORD);
	memcpy(key, value + REQUEST_WORD, sizeof key);
	for (value += 2 * sizeof key; value[0] && value[1]; value += 2) {
		char digits[] = { value[0], value[1], '\0' };

		is_listed[strtoul(digits, NULL, 16) % REQUEST_ADDRESSES] = true;
	}
}

/* Each request has a socket of its own, so threads, fork() and close() need no care. */
static int connect_to_parent(bool wants_answer)
{
	/* After this time we ask again, and so find out whether the parent has gone. */
	static const struct timeval patience = { .tv_sec = 1 };
	const struct sockaddr *name = (const struct sockaddr *)&socket_name;
	int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);

	read_variable();
	if (fd < 0)
		return -1;
	/* With no more than the family, Linux chooses a name, to which the answer can go. */
	if (wants_answer &&
	    (bind(fd, name, sizeof(sa_family_t)) < 0 ||
	     setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience) < 0)) {
		close(fd);
		return -1;
	}
	if (connect(fd, name, offsetof(struct sockaddr_un, sun_path) + 1 + REQUEST_WORD) == 0)
		return fd;
	close(fd);
	return -1;
}

/* answer may be NULL. */
static bool exchange(struct request *request, const void *bytes, size_t count, uint8_t *answer)
{
	struct iovec parts[] = { { request, sizeof *request }, { (void *)bytes, count } };
	struct msghdr message = { .msg_iov = parts, .msg_iovlen = COUNT(parts) };
	int fd = connect_to_parent(answer != NULL);
	bool is_done;

	if (fd < 0)
		return false;
	memcpy(request->key, key, sizeof key);
	do
		is_done = sendmsg(fd, &message, MSG_NOSIGNAL) >= 0 &&
			  (!answer || recv(fd, answer, 1, 0) == 1);
	while (!is_done && (errno == EINTR || errno == EAGAIN));
	close(fd);
	return is_done;
}

bool parent_may_take(unsigned long address)
{
	read_variable();
	return address < REQUEST_ADDRESSES &&
	       (is_listed[address] || backpack_address_is_possible((int)address));
}

int parent_route(unsigned long address, bool has_real_bus, uint64_t device)
{
	static const struct timespec interval = { .tv_nsec = ASKING_INTERVAL };
	struct request request = { .device = device,
				   .kind = REQUEST_ROUTE,
				   .address = (uint8_t)address,
				   .has_real_bus = has_real_bus };
	uint8_t route;

	while (exchange(&request, NULL, 0, &route)) {
		if (route != ROUTE_ASK_AGAIN)
			return route;
		if (nanosleep(&interval, NULL) < 0)
			return -1;
	}
	/* Without the parent, the display's bytes go nowhere. They must not reach the real one. */
	return is_listed[address] ? ROUTE_DISPLAY : ROUTE_BUS;
}

static int64_t now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * SECOND + time.tv_nsec;
}

/* Programs pace their loops by the bus. A sleep ends late, so the next transfer makes up for it. */
static void take_bus_time(int64_t start, size_t count)
{
	static _Thread_local int64_t lateness;
	int64_t duration = (2 + 9 * (1 + (int64_t)count)) * BIT_TIME;
	int64_t end = start + duration - lateness;
	struct timespec until = { .tv_sec = (time_t)(end / SECOND),
				  .tv_nsec = (long)(end % SECOND) };

	while (now() < end)
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
	lateness = now() - end;
	lateness = MIN(lateness, duration);
}

static bool finish_transfer(bool is_done, int64_t start, size_t count)
{
	take_bus_time(start, is_done ? count : 0);
	if (!is_done)
		errno = EREMOTEIO;
	return is_done;
}

bool parent_write(const void *bytes, size_t count)
{
	struct request request = { .kind = REQUEST_WRITE };
	int64_t start = now();

	return finish_transfer(exchange(&request, bytes, count, NULL), start, count);
}

bool parent_read(void *bytes, size_t count)
{
	struct request request = { .kind = REQUEST_READ };
	int64_t start = now();
	uint8_t levels;
	bool is_done = exchange(&request, NULL, 0, &levels);

	if (is_done && count)
		memset(bytes, levels, count);
	return finish_transfer(is_done, start, count);
}

void parent_note_miss(unsigned long address, bool was_write)
{
	struct request request = { .kind = was_write ? REQUEST_MISSED_WRITE : REQUEST_MISSED_PROBE,
				   .address = (uint8_t)address };
	int reason = errno;

	if (address < REQUEST_ADDRESSES && backpack_address_is_possible((int)address))
		exchange(&request, NULL, 0, NULL);
	errno = reason;
}
