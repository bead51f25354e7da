/* Opening device nodes, with errors that say what to do. */
#pragma once

#include "common/error.h"

enum { DEVICE_PATH_MAX = 128 };

/* A descriptor, or -1 and errno. if_missing is the advice for a node that does not exist. */
int device_open(const char *path, int flags, const char *if_missing, struct error *error);

/* The first line of a file under /sys or /proc. */
bool device_attribute_text(const char *path, char *text, size_t size);

/* The number that such a file begins with, or -1. */
int device_attribute(const char *path);
