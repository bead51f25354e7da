/* Where the daemon has its control socket, and how it is found there. */
#pragma once

#include <sys/un.h>

#include "common/error.h"

#define CONTROL_PATH_SYSTEM "/run/lcdmux/control"

enum { CONTROL_PATH_MAX = sizeof(((struct sockaddr_un *)0)->sun_path) };

/* The default for a daemon that the present user runs; the system's for root. */
void control_path_default(char path[CONTROL_PATH_MAX]);

bool control_path_address(const char *path, struct sockaddr_un *address, struct error *error);

/* Set the first group, and leave the rest zeroed. */
struct control_search {
	const char *named; /* it is tried first; may be NULL */
	enum {
		CONTROL_NAMED_ONLY,
		CONTROL_USUAL, /* the present user's, and then the system's */
		CONTROL_ALL,   /* those of lcdmuxd@.service too */
	} reach;

	/*
	 * It gets a connected descriptor to keep or close, and says whether that daemon is the one.
	 */
	bool (*take)(int fd, void *context);
	void *context;

	char failed_path[CONTROL_PATH_MAX]; /* the last that could not be reached */
	int failure;			    /* its errno */
	char denied_path[CONTROL_PATH_MAX]; /* one that is closed to us, or "" */
};

/* Tries each socket, until one is taken. */
bool control_path_search(struct control_search *search);
