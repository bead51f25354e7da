/* Linux's interface to an I2C bus, with the display's address taken out of it. */
#pragma once

#include <sys/types.h>

#include "common/macros.h"

typedef int ioctl_function(int fd, unsigned long request, ...);

bool i2c_dev_is_bus_path(const char *path);

/* Takes what the next library's open() has returned. It stands in for a bus that is not there. */
int i2c_dev_finish_open(int fd, int flags);

/* For any descriptor and any request. */
int i2c_dev_ioctl(ioctl_function *next, int fd, unsigned long request, void *argument);

/* Whether a read or a write is for the next two functions, and not for the next library. */
bool i2c_dev_takes(int fd);
ssize_t i2c_dev_write(int fd, const void *bytes, size_t count);
ssize_t i2c_dev_read(int fd, void *bytes, size_t count);

/* Takes the result of any other transfer, and returns it. */
ssize_t i2c_dev_note_result(int fd, ssize_t result, bool was_write);
