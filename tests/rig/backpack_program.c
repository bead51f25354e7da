/*
 * A program that drives a backpack with plain write(), for the tests of "lcdmux run". It writes a
 * letter each from main(), a dup(), a fork() and an exec(), and a digit from each of four threads.
 */
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { RS = 0x01, E = 0x04, LIGHT = 0x08, THREADS = 4 };

static int bus;

static void check(int holds, const char *what)
{
	if (holds)
		return;
	perror(what);
	_exit(1);
}

/* Two bytes in one transfer, which no other thread can come between. */
static void put_pair(int fd, unsigned instruction, unsigned rs, unsigned byte)
{
	const unsigned nibbles[] = { instruction & 0xf0, instruction << 4 & 0xf0,
				     rs | (byte & 0xf0), rs | (byte << 4 & 0xf0) };
	uint8_t bytes[12];

	for (int i = 0; i < 12; i++)
		bytes[i] = (uint8_t)(nibbles[i / 3] | LIGHT | (i % 3 == 1 ? E : 0));
	check(write(fd, bytes, sizeof bytes) == sizeof bytes, "write");
}

static void put_at(int fd, unsigned address, char letter)
{
	put_pair(fd, 0x80 | address, RS, (uint8_t)letter);
}

static void *write_often(void *context)
{
	unsigned column = *(unsigned *)context;

	for (int i = 100; i >= 0; i--)
		put_at(bus, 0x40 + column, (char)('0' + (column + (unsigned)i) % 10));
	return NULL;
}

static void write_from_threads(void)
{
	pthread_t threads[THREADS];
	unsigned columns[THREADS];

	for (unsigned i = 0; i < THREADS; i++) {
		columns[i] = i;
		check(pthread_create(&threads[i], NULL, write_often, &columns[i]) == 0, "thread");
	}
	for (int i = 0; i < THREADS; i++)
		pthread_join(threads[i], NULL);
}

int main(int argc, char **argv)
{
	char number[16];

	/* After the exec, the descriptor is all that is left. */
	if (argc == 2) {
		put_at((int)strtol(argv[1], NULL, 10), 3, 'x');
		_exit(0);
	}
	bus = open("/dev/i2c-1", O_RDWR);
	check(bus >= 0 && ioctl(bus, I2C_SLAVE, 0x27) == 0, "/dev/i2c-1");
	put_pair(bus, 0x33, 0, 0x32);
	put_pair(bus, 0x28, 0, 0x0c);
	put_at(bus, 0, 'm');
	write_from_threads();
	put_at(dup(bus), 1, 'd');
	if (fork() == 0) {
		put_at(bus, 2, 'f');
		_exit(0);
	}
	wait(NULL);
	snprintf(number, sizeof number, "%d", bus);
	execl(argv[0], argv[0], number, NULL);
	check(0, "exec");
}
