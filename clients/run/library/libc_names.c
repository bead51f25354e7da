/*
 * The calls of the C library that we take over. Each has several names: for large files, for
 * fortified programs, and for 64-bit time on 32-bit machines. What is not for the display goes to
 * the same name in the next library.
 */
#include <dlfcn.h>
#include <linux/fcntl.h>
#include <stdarg.h>
#include <stdatomic.h>

#include "clients/run/library/i2c_dev.h"

/* The offset of the names without 64. It is not off_t, which a build for large files widens. */
#ifdef __GLIBC__
typedef long plain_offset;
#else
typedef int64_t plain_offset;
#endif

typedef void any_function(void);

static any_function *find_next(any_function *_Atomic *known, const char *name)
{
	if (!*known)
		*known = (any_function *)dlsym(RTLD_NEXT, name);
	return *known;
}

/*
 * Begins the definition of a call, within which NEXT() is the next library's. That is looked up
 * before main(), as dlsym() is not safe in a signal handler, or at an earlier library's first call.
 */
#define TAKE_OVER(type, name, ...)                                                                 \
	__attribute__((visibility("default"))) type our_##name(__VA_ARGS__) __asm__(#name);        \
	static any_function *_Atomic next_##name;                                                  \
	__attribute__((constructor)) static void find_##name(void)                                 \
	{                                                                                          \
		find_next(&next_##name, #name);                                                    \
	}                                                                                          \
	type our_##name(__VA_ARGS__)
#define NEXT(name) ((__typeof__(&our_##name))find_next(&next_##name, #name))

/* The one optional argument that follows the last named one. */
#define OPTIONAL(type, last)                                                                       \
	({                                                                                         \
		va_list arguments;                                                                 \
		va_start(arguments, last);                                                         \
		type value = va_arg(arguments, type);                                              \
		va_end(arguments);                                                                 \
		value;                                                                             \
	})

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names and types */

/* Python's "wb" and the shell's ">" would make a plain file where there is no bus. */
#define OPEN_BODY(call_next)                                                                       \
	{                                                                                          \
		if (!i2c_dev_is_bus_path(path))                                                    \
			return call_next;                                                          \
		flags &= ~O_CREAT;                                                                 \
		return i2c_dev_finish_open(call_next, flags);                                      \
	}

#define OPEN(name)                                                                                 \
	TAKE_OVER(int, name, const char *path, int flags, ...)                                     \
	OPEN_BODY(NEXT(name)(path, flags, OPTIONAL(int, flags)))
#define OPEN_AT(name)                                                                              \
	TAKE_OVER(int, name, int folder, const char *path, int flags, ...)                         \
	OPEN_BODY(NEXT(name)(folder, path, flags, OPTIONAL(int, flags)))
#define FORTIFIED_OPEN(name)                                                                       \
	TAKE_OVER(int, name, const char *path, int flags)                                          \
	OPEN_BODY(NEXT(name)(path, flags))
#define FORTIFIED_OPEN_AT(name)                                                                    \
	TAKE_OVER(int, name, int folder, const char *path, int flags)                              \
	OPEN_BODY(NEXT(name)(folder, path, flags))

#define IOCTL(name)                                                                                \
	TAKE_OVER(int, name, int fd, unsigned long request, ...)                                   \
	{                                                                                          \
		return i2c_dev_ioctl(NEXT(name), fd, request, OPTIONAL(void *, request));          \
	}

/* A bus has no position, so an offset means nothing. Node's i2c-bus gives one all the same. */
#define WRITE_BODY(call_next)                                                                      \
	{                                                                                          \
		if (i2c_dev_takes(fd))                                                             \
			return i2c_dev_write(fd, bytes, count);                                    \
		return i2c_dev_note_result(fd, call_next, count > 0);                              \
	}
#define READ_BODY(room, call_next)                                                                 \
	{                                                                                          \
		if (count <= (room) && i2c_dev_takes(fd))                                          \
			return i2c_dev_read(fd, bytes, count);                                     \
		return i2c_dev_note_result(fd, call_next, false);                                  \
	}

#define WRITE_AT(name, offset_type)                                                                \
	TAKE_OVER(ssize_t, name, int fd, const void *bytes, size_t count, offset_type at)          \
	WRITE_BODY(NEXT(name)(fd, bytes, count, at))
#define READ_AT(name, offset_type)                                                                 \
	TAKE_OVER(ssize_t, name, int fd, void *bytes, size_t count, offset_type at)                \
	READ_BODY(SIZE_MAX, NEXT(name)(fd, bytes, count, at))
#define FORTIFIED_READ_AT(name, offset_type)                                                       \
	TAKE_OVER(ssize_t, name, int fd, void *bytes, size_t count, offset_type at, size_t room)   \
	READ_BODY(room, NEXT(name)(fd, bytes, count, at, room))

/* NOLINTEND(bugprone-macro-parentheses) */

/* clang-format off */
OPEN(open)
OPEN(open64)
OPEN_AT(openat)
OPEN_AT(openat64)
FORTIFIED_OPEN(__open_2)
FORTIFIED_OPEN(__open64_2)
FORTIFIED_OPEN_AT(__openat_2)
FORTIFIED_OPEN_AT(__openat64_2)

IOCTL(ioctl)
IOCTL(__ioctl_time64)

TAKE_OVER(ssize_t, write, int fd, const void *bytes, size_t count)
WRITE_BODY(NEXT(write)(fd, bytes, count))
WRITE_AT(pwrite, plain_offset)
WRITE_AT(pwrite64, int64_t)

TAKE_OVER(ssize_t, read, int fd, void *bytes, size_t count)
READ_BODY(SIZE_MAX, NEXT(read)(fd, bytes, count))
TAKE_OVER(ssize_t, __read_chk, int fd, void *bytes, size_t count, size_t room)
READ_BODY(room, NEXT(__read_chk)(fd, bytes, count, room))
READ_AT(pread, plain_offset)
READ_AT(pread64, int64_t)
FORTIFIED_READ_AT(__pread_chk, plain_offset)
FORTIFIED_READ_AT(__pread64_chk, int64_t)
/* clang-format on */
