/* The glass as text, JSON or SVG. */
#pragma once

#include "daemon/panel/glass.h"
#include "daemon/server/view/json.h"

/* Each row on a line. A border of ASCII keeps the frames of a series apart. */
void snapshot_text(struct evbuffer *out, const struct glass *glass, bool bordered);

void snapshot_json(struct json *json, const char *key, const struct glass *glass);

/* In the module's proportions and colours. A blinking cell is animated. */
void snapshot_svg(struct evbuffer *out, const struct glass *glass);
