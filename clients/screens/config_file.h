/* Reads a screens file, section by section. Both return NULL and name the line of a mistake. */
#pragma once

#include "clients/screens/config.h"

/* It prints the file's warnings. */
struct config *config_file_load(const char *path, struct error *error);

/* name is for the message. */
struct config *config_file_read(FILE *stream, const char *name, struct error *error);
