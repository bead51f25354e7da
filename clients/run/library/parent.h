/* The library's side of request.h. Any thread or signal handler may call these. */
#pragma once

#include "clients/run/request.h"

/* Whether the address is worth a question to the parent. */
bool parent_may_take(unsigned long address);

/* ROUTE_BUS or ROUTE_DISPLAY. It is -1, with errno, if a signal has ended the wait for a daemon. */
int parent_route(unsigned long address, bool has_real_bus, uint64_t device);

/* These take as long as on a bus. False, with errno, if the parent has gone. */
bool parent_write(const void *bytes, size_t count);
bool parent_read(void *bytes, size_t count);

/* It leaves errno alone. */
void parent_note_miss(unsigned long address, bool was_write);
