/* All the settings. One table drives parsing, validation, -o, --check-config and reloading. */
#pragma once

#include <stdalign.h>

#include "daemon/base/log.h"
#include "daemon/base/warnings.h"
#include "daemon/input/buttons.h"
#include "daemon/input/evdev.h"
#include "daemon/input/panel_keys.h"
#include "daemon/panel/panel.h"
#include "daemon/scene/light.h"
#include "daemon/scene/menu/menu.h"
#include "daemon/scene/server_keys.h"

enum automatic { AUTOMATIC, AUTOMATIC_OFF, AUTOMATIC_ON };

struct server_options {
	char listen[256];
	char allow[512];
	char control_socket[108];
	char pid_file[256];
	enum protocol { PROTOCOL_0_3, PROTOCOL_0_4 } protocol;
	char user[64];
	bool foreground;
	enum log_level log_level;
	enum automatic syslog;
};

struct terminal_options {
	enum terminal_view { VIEW_AUTO, VIEW_OFF, VIEW_DOTS, VIEW_TEXT } view;
};

struct web_options {
	int port;
	enum automatic keys;
};

enum { SETTINGS_MAX = 160 };

struct settings {
	struct server_options server;
	struct profile_options profile;
	struct panel_options panel;
	struct light_options light;
	struct scene_options screens;
	struct server_keys keys;
	struct menu_options menu;
	struct keypad_options keypad;
	struct button_options buttons;
	struct evdev_options evdev;
	struct terminal_options terminal;
	struct web_options web;
	struct limits limits;
	bool is_given[SETTINGS_MAX]; /* by the file or a flag, in the order of the table */

	/* Each backend's options, one after the other. Only the backend knows what they are. */
	alignas(max_align_t) char backend_options[3584];
};

extern const char *const protocol_names[];

/* A place in the table. Start with one that is zeroed. */
struct settings_cursor {
	int part;
	int count; /* of the settings so far, with this one */
	const char *section;
	const struct setting *setting;
	size_t offset; /* of the section's options in struct settings */
};

bool settings_next(struct settings_cursor *cursor);

/* In any letter case. The error names the key, and the one that was probably meant. */
bool settings_find(struct settings_cursor *cursor, const char *section, const char *key,
		   struct error *error);

void settings_init(struct settings *settings);

/* name is "section.key". A list gains an entry. */
bool settings_set(struct settings *settings, const char *name, const char *value,
		  struct error *error);

bool settings_is_given(const struct settings *settings, const char *name);

/* Back to its initial value. */
void settings_reset(struct settings *settings, const char *name);

/* Checks what involves several settings, and works out the panel's profile. */
bool settings_check(const struct settings *settings, struct profile *profile,
		    struct warnings *warnings, struct error *error);

/* In our own format. */
void settings_write(const struct settings *settings, FILE *stream);

/* The options of any backend, by its place in the table. */
const void *settings_options_of(const struct settings *settings, int backend);

/* These are of the backend that panel.backend names. */
const char *settings_backend_name(const struct settings *settings);
const void *settings_backend_options(const struct settings *settings);
bool settings_is_emulated(const struct settings *settings);

/* The panel's address and the path of its bus, or -1 if it is not on I2C. */
int settings_i2c_address(const struct settings *settings, const char **bus);

/* What a value of web.keys comes to on that backend. */
bool settings_allow_web_keys(const struct settings *settings, enum automatic keys);
