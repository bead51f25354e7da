#include "clients/screens/config.h"

#include <stdarg.h>
#include <string.h>
#include <strings.h>

#include "clients/lib/allocate.h"

struct kept_text {
	struct kept_text *next;
	char text[];
};

struct config *config_create(void)
{
	struct config *config = allocate(1, sizeof *config);

	config->menu_title = "Commands";
	return config;
}

static void finish_screen(struct screen_config *screen)
{
	for (int y = 0; y < screen->row_count; y++) {
		free(screen->rows[y].pieces);
		free(screen->rows[y].uses.values);
	}
	free(screen->rows);
	free(screen->conditions);
	free(screen->deciders.values);
}

void config_destroy(struct config *config)
{
	for (int i = 0; i < config->screen_count; i++)
		finish_screen(&config->screens[i]);
	for (struct kept_text *kept = config->kept_texts, *next; kept; kept = next) {
		next = kept->next;
		free(kept);
	}
	free(config->screens);
	free(config->values);
	free(config->traces);
	free(config->glyphs);
	free(config->actions);
	free(config->warnings);
	free(config->text);
	free(config);
}

int config_find_value(const struct config *config, const char *name)
{
	for (int i = 0; i < config->value_count; i++)
		if (strcasecmp(config->values[i].name, name) == 0)
			return i;
	return NO_VALUE;
}

int config_find_glyph(const struct config *config, const char *name)
{
	for (int i = 0; i < config->glyph_count; i++)
		if (strcasecmp(config->glyphs[i].name, name) == 0)
			return i;
	return NO_GLYPH;
}

const char *config_keep_text(struct config *config, const char *text)
{
	size_t size = strlen(text) + 1;
	struct kept_text *kept = allocate(1, sizeof *kept + size);

	kept->next = config->kept_texts;
	config->kept_texts = kept;
	return memcpy(kept->text, text, size);
}

void config_warn(struct config *config, const char *format, ...)
{
	struct error warning;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(warning.text, sizeof warning.text, format, arguments);
	va_end(arguments);
	*ALLOCATE_APPEND(config->warnings, config->warning_count) =
		(struct config_warning){ config->line, config_keep_text(config, warning.text) };
}
