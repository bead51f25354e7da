/* For a preloaded library: sends open() to its tap_open(), under every name that a build calls. */
#pragma once

#include <fcntl.h>
#include <stdarg.h>

static int tap_open(const char *path, int flags, mode_t mode);

int open(const char *path, int flags, ...)
{
	va_list arguments;

	va_start(arguments, flags);
	mode_t mode = va_arg(arguments, mode_t);
	va_end(arguments);
	return tap_open(path, flags, mode);
}

/* The names that large-file and fortified builds call. */
int open64(const char *path, int flags, ...) __attribute__((alias("open")));
int fortified_open(const char *path, int flags) __asm__("__open_2");
int fortified_open64(const char *path, int flags) __asm__("__open64_2")
	__attribute__((alias("__open_2")));

int fortified_open(const char *path, int flags)
{
	return tap_open(path, flags, 0);
}
