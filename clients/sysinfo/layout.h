/* Fits a page to the panel. */
#pragma once

#include "clients/connection.h"
#include "clients/sysinfo/topics.h"

void layout_add_screen(struct connection *connection, const char *screen, const char *priority);
void layout_page(struct connection *connection, const char *screen, const struct page *page);
