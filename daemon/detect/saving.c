#include "daemon/detect/saving.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/ini/text_file.h"
#include "common/init_system.h"
#include "common/words.h"
#include "daemon/config/lcdd/lcdd.h"
#include "daemon/config/load.h"
#include "daemon/detect/dialogue.h"

enum { NAME_SIZE = PATH_MAX + 32, LINKS_MAX = 40 };

struct old_file {
	const char *path;
	char *text; /* NULL if there is no such file */
	struct text_format format;
};

/* The file gets the mode and the owner that are in status. */
static bool fill_file(FILE *file, const char *text, struct text_format format,
		      const struct stat *status)
{
	if (fchown(fileno(file), status->st_uid, status->st_gid) < 0 ||
	    fchmod(fileno(file), status->st_mode & 07777) < 0)
		return false;
	return text_file_write(file, text, format) && fflush(file) == 0 && fsync(fileno(file)) == 0;
}

/* In one step, so that a crash or a full disk leaves the old file whole. */
static bool write_whole(const char *path, const char *text, struct text_format format,
			const struct stat *status, struct error *error)
{
	char unfinished[NAME_SIZE + 8];

	snprintf(unfinished, sizeof unfinished, "%s.XXXXXX", path);

	int fd = mkstemp(unfinished);
	if (fd < 0)
		return fail(error, "cannot write %s: %s", path, strerror(errno));

	FILE *file = fdopen(fd, "w");
	bool is_written =
		file && fill_file(file, text, format, status) && rename(unfinished, path) == 0;
	if (!is_written) {
		error_set(error, "cannot write %s: %s", path, strerror(errno));
		unlink(unfinished);
	}
	if (file)
		fclose(file);
	else
		close(fd);
	return is_written;
}

/* An earlier copy is never written over. */
static bool keep_copy(const char *path, const char *text, struct text_format format,
		      const struct stat *status, struct error *error)
{
	char copy[NAME_SIZE];
	struct stat ignored;

	snprintf(copy, sizeof copy, "%s.old", path);
	for (int number = 2; lstat(copy, &ignored) == 0; number++)
		snprintf(copy, sizeof copy, "%s.old%d", path, number);
	if (!write_whole(copy, text, format, status, error))
		return false;
	dialogue_say("The old file is kept as %s.", copy);
	return true;
}

/* Unlike realpath(), it also follows a link to a file that does not exist yet. */
static void follow_links(const char *path, char end[PATH_MAX])
{
	snprintf(end, PATH_MAX, "%s", path);
	for (int i = 0; i < LINKS_MAX; i++) {
		char target[PATH_MAX] = "", *slash = strrchr(end, '/');

		if (readlink(end, target, sizeof target - 1) < 0)
			return;
		if (slash && *target != '/')
			slash[1] = '\0';
		else
			*end = '\0';
		words_append(end, PATH_MAX, "%s", target);
	}
}

/* A link is followed. The file keeps its mode and its owner, and a copy of it is kept. */
static bool replace_file(const struct old_file *old, const char *text, struct error *error)
{
	char path[PATH_MAX];
	struct stat status;

	follow_links(old->path, path);
	if (stat(path, &status) < 0)
		status = (struct stat){ .st_mode = 0644, .st_uid = (uid_t)-1, .st_gid = (gid_t)-1 };
	if (old->text && !keep_copy(path, old->text, old->format, &status, error))
		return false;
	return write_whole(path, text, old->format, &status, error);
}

static bool ask_and_write(const struct old_file *old, const char *text, struct error *error)
{
	char question[256];

	snprintf(question, sizeof question, "Save this as %.200s?", old->path);
	if (!dialogue_ask_yes(question, true))
		return true;
	if (!replace_file(old, text, error))
		return fail(error, "%s; the settings are printed above", error->text);
	dialogue_say("Saved. Now %s", init_system_is_systemd()
					      ? "run: sudo systemctl restart lcdmuxd"
					      : "restart lcdmuxd.");
	return true;
}

static bool load_text(const char *path, char *text, struct settings *settings, struct error *error)
{
	struct sources sources = { .path = path };
	struct warnings warnings = { 0 };
	struct profile profile;

	/* Some C libraries refuse a stream of no size. */
	FILE *stream = *text ? fmemopen(text, strlen(text), "r") : NULL;
	bool is_loaded = load_settings_from(stream, &sources, settings, &profile, &warnings, error);
	warnings_discard(&warnings);
	if (stream)
		fclose(stream);
	return is_loaded;
}

static bool is_lcdds(const char *text)
{
	struct document document = { .name = "" };
	struct error ignored;

	document_parse(&document, text, &ignored);

	bool is_recognised = lcdd_recognise(&document);
	document_finish(&document);
	return is_recognised;
}

static bool edit(const struct old_file *old, const struct proposal *proposal,
		 struct editing *editing, struct error *error)
{
	static struct settings settings;

	if (!editing->text || !editing->changes)
		return fail(error, "out of memory");
	if (!load_text(old->path, old->text, &settings, error) ||
	    !proposal_apply(proposal, editing, &settings, error))
		return false;
	if (!load_text(old->path, editing->text, &settings, error))
		return fail(
			error,
			"with these settings the file would not be valid, so it is unchanged: %s",
			error->text);
	return true;
}

static bool offer_changes(const struct old_file *old, const struct proposal *proposal,
			  struct error *error)
{
	char *changes = NULL;
	size_t size = 0;
	struct editing editing = { strdup(old->text), open_memstream(&changes, &size) };
	bool is_good = edit(old, proposal, &editing, error);

	if (editing.changes)
		fclose(editing.changes);
	if (is_good && !size)
		dialogue_say("%s has these settings already.", old->path);
	if (is_good && size) {
		dialogue_say("In %s, only these lines change:", old->path);
		for (char *rest = changes; rest;)
			dialogue_say("%s", strsep(&rest, "\n"));
		is_good = ask_and_write(old, editing.text, error);
	}
	free(changes);
	free(editing.text);
	return is_good;
}

/* It succeeds with no text if there is no such file. */
static bool read_old_file(struct old_file *old, struct error *error)
{
	FILE *stream = fopen(old->path, "re");

	if (!stream && errno == ENOENT)
		return true;
	if (!stream)
		return fail(error, "cannot read %s: %s", old->path, strerror(errno));
	old->text = text_file_read(stream, &old->format, error);
	fclose(stream);
	if (!old->text)
		return fail(error, "cannot read %s: %s", old->path, error->text);
	return true;
}

bool saving_is_possible(const char *path, struct error *error)
{
	struct old_file old = { .path = path };
	char end[PATH_MAX];

	if (!read_old_file(&old, error))
		return false;

	bool is_never_written = old.text && is_lcdds(old.text);
	free(old.text);
	follow_links(path, end);

	const char *folder = dirname(end);
	if (is_never_written || access(folder, W_OK | X_OK) == 0)
		return true;
	return fail(error,
		    "%s could not be saved, because of its folder %s: %s; %s, or name another "
		    "file with -c",
		    path, folder, strerror(errno),
		    errno == EACCES ? "run this with sudo"
				    : "make a folder there that can be written");
}

bool saving_offer(const char *path, const struct proposal *proposal, struct error *error)
{
	struct old_file old = { .path = path };
	bool is_good = true;

	if (!read_old_file(&old, error))
		return false;
	if (!old.text)
		return ask_and_write(&old, proposal->text, error);
	if (is_lcdds(old.text))
		dialogue_say(
			"%s is an LCDd.conf, which is never written to. To use these settings, "
			"translate it\ninto a new file with \"lcdmuxd --check-config\", and run "
			"this again with -c and that file.",
			path);
	else
		is_good = offer_changes(&old, proposal, error);
	free(old.text);
	return is_good;
}
