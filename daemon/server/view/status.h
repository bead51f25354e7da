/* The state of the daemon, for people and for programs. */
#pragma once

#include "daemon/config/settings.h"
#include "daemon/scene/scene.h"
#include "daemon/server/view/json.h"

struct status {
	const struct settings *settings;
	const struct scene *scene; /* with its arbiter up to date */
	uint64_t compositions;
	struct panel_report panel;
};

/*
 * Long names are cut, and the list of clients and screens ends once the output has grown to about
 * size_max bytes. The counts are always whole.
 */
void status_text(struct evbuffer *out, const struct status *status, size_t size_max);
void status_json(struct json *json, const char *key, const struct status *status, size_t size_max);

/* The controllers' memories and the latest instructions. */
void status_json_internals(struct json *json, const char *key, const struct internals *internals);

/* To follow other words: whether the panel answers, or "" if that is not known. */
const char *status_answer_text(enum answer answer);
