#include "daemon/config/lcdd/drivers.h"

#include <string.h>

#include "common/words.h"
#include "daemon/backend/backend.h"
#include "daemon/config/lcdd/hd44780.h"

enum driver_kind {
	KIND_PANEL,
	KIND_EMULATED,
	KIND_KEYS,
	KIND_OTHER_DISPLAY,
	KIND_OTHER_KEYS,
	KINDS
};

struct lcdd_driver {
	const char *section; /* as Driver= has it; NULL while the file has none of this kind */
	const struct entry *entry;
	char module[64];
};

/* The backend that has this driver, and its place in that backend's list. -1 for none. */
static int find_backend(const char *module, int *number)
{
	for (int i = 0; i < BACKEND_COUNT; i++) {
		*number = backends[i]->lcdd_drivers ? words_find(backends[i]->lcdd_drivers, module)
						    : -1;
		if (*number >= 0)
			return i;
	}
	return -1;
}

static enum driver_kind kind_of(const char *module)
{
	static const char *const emulated[] = { "curses", "text", NULL };
	static const char *const other_keys[] = { "lirc", "joy", "irman", NULL };
	int number;

	if (strcasecmp(module, "hd44780") == 0 || find_backend(module, &number) >= 0)
		return KIND_PANEL;
	if (words_find(emulated, module) >= 0)
		return KIND_EMULATED;
	if (strcasecmp(module, "linux_input") == 0)
		return KIND_KEYS;
	return words_find(other_keys, module) >= 0 ? KIND_OTHER_KEYS : KIND_OTHER_DISPLAY;
}

static void list_drivers(char *names, size_t size)
{
	words_append_item(names, size, "hd44780, curses, text, linux_input");
	for (int i = 0; i < BACKEND_COUNT; i++)
		for (const char *const *name = backends[i]->lcdd_drivers; name && *name; name++)
			words_append_item(names, size, *name);
}

/* A driver is named for its section, and File= there may load a module of another name. */
static void find_module(struct translation *translation, struct lcdd_driver *driver)
{
	translation->section = driver->section;

	const struct entry *file = translation_take(translation, "File");
	if (file) {
		const char *name = words_base_name(file->value);

		snprintf(driver->module, sizeof driver->module, "%.*s", (int)strcspn(name, "."),
			 name);
	} else {
		snprintf(driver->module, sizeof driver->module, "%s", driver->section);
	}
	translation->section = "server";
}

/* The first of each kind counts. */
static void add_driver(struct translation *translation, struct lcdd_driver drivers[KINDS],
		       const struct entry *entry, const char *name)
{
	const struct document *document = translation->document;
	struct lcdd_driver driver = { .section = name, .entry = entry };

	find_module(translation, &driver);

	enum driver_kind kind = kind_of(driver.module);
	const char *first = drivers[kind].section;
	if (kind == KIND_OTHER_DISPLAY || kind == KIND_OTHER_KEYS)
		warnings_add(document->warnings, LEVEL_WARNING,
			     "%s: the driver \"%.40s\" is not supported, and is left out%s",
			     document->name, name,
			     kind == KIND_OTHER_KEYS ? "; keys can come from Driver=linux_input"
						     : "");
	else if (first && kind != KIND_EMULATED && strcasecmp(first, name) != 0)
		warnings_add(document->warnings, LEVEL_WARNING,
			     "%s: the driver \"%.40s\" is left out, as only one %s is driven",
			     document->name, name, kind == KIND_PANEL ? "panel" : "input device");
	if (!first)
		drivers[kind] = driver;
}

static void refuse_driver(struct translation *translation, const struct lcdd_driver *driver)
{
	char names[200] = "";

	list_drivers(names, sizeof names);
	translation_fail(translation, driver->entry,
			 "the driver \"%.40s\" is not supported; these work: %s", driver->section,
			 names);
}

static void translate_panel(struct translation *translation, const struct lcdd_driver *driver)
{
	int number, backend = find_backend(driver->module, &number);

	translation->section = driver->section;
	if (backend < 0) {
		lcdd_hd44780_translate(translation);
		return;
	}
	translation_set(translation, NULL, "panel.backend", "%s", backend_names[backend]);
	backends[backend]->translate_driver(translation, number);
}

static void translate_emulated(struct translation *translation, const struct lcdd_driver *driver)
{
	static const char *const known[] = { "Size",	  "Foreground", "Background",
					     "Backlight", "TopLeftX",	"TopLeftY",
					     "UseACS",	  "DrawBorder", NULL };

	translation->section = driver->section ? driver->section : "curses";
	if (strcasecmp(driver->module, "text") == 0)
		translation_set(translation, NULL, "terminal.view", "text");
	translation_copy(translation, "Size", "panel.size", "20x4");
	translation_end_section(translation, known);
}

static void translate_without_panel(struct translation *translation,
				    const struct lcdd_driver drivers[KINDS])
{
	const struct document *document = translation->document;
	bool has_emulated = drivers[KIND_EMULATED].section != NULL;

	if (drivers[KIND_OTHER_DISPLAY].section)
		refuse_driver(translation, &drivers[KIND_OTHER_DISPLAY]);
	if (!has_emulated && drivers[KIND_OTHER_KEYS].section)
		refuse_driver(translation, &drivers[KIND_OTHER_KEYS]);
	if (!has_emulated)
		warnings_add(document->warnings, LEVEL_WARNING,
			     "%s: no Driver= in [server] names a display, so the emulator runs%s",
			     document->name,
			     document_has_section(document, "hd44780")
				     ? "; for the panel in [hd44780], add Driver=hd44780"
				     : "");
	translate_emulated(translation, &drivers[KIND_EMULATED]);
}

static void translate_linux_input(struct translation *translation, const struct lcdd_driver *driver)
{
	static const char *const known[] = { "Device", "key", NULL };

	translation->section = driver->section;
	translation_copy(translation, "Device", "evdev.device", "/dev/input/event0");
	translation_copy_list(translation, "key", "evdev.key");
	translation_end_section(translation, known);
}

void lcdd_drivers_translate(struct translation *translation, const char *const *from_flags)
{
	struct lcdd_driver drivers[KINDS] = { 0 };

	translation->section = "server";
	for (const struct entry *entry = translation_next(translation, NULL, "Driver"); entry;
	     entry = translation_next(translation, entry, "Driver"))
		if (!*from_flags)
			add_driver(translation, drivers, entry, entry->value);
	for (; *from_flags; from_flags++)
		add_driver(translation, drivers, NULL, *from_flags);

	if (!drivers[KIND_PANEL].section) {
		translate_without_panel(translation, drivers);
	} else {
		translate_panel(translation, &drivers[KIND_PANEL]);
		/* An emulated driver beside the real one becomes the terminal's view of it. */
		if (drivers[KIND_EMULATED].section)
			translation_set(translation, NULL, "terminal.view", "dots");
	}
	if (drivers[KIND_KEYS].section)
		translate_linux_input(translation, &drivers[KIND_KEYS]);
}
