#include "daemon/server/messages/message_store.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/words.h"
#include "daemon/base/device.h"
#include "daemon/base/log.h"
#include "daemon/server/messages/message_file.h"

/* A file is written under this name, and then renamed to its message's number. */
#define UNFINISHED "new"

struct file_name {
	char text[24];
};

static struct file_name file_name_of(const struct message *message)
{
	struct file_name name;

	snprintf(name.text, sizeof name.text, "%" PRIu64, message->number);
	return name;
}

/* Where anyone may make a folder, as in /tmp, one of another user's could hold their messages. */
static bool take_folder(int folder, const char *user, struct error *error)
{
	const struct passwd *account = geteuid() == 0 ? getpwnam(user) : NULL;
	uid_t owner = account ? account->pw_uid : geteuid();
	struct stat status, parent;

	if (fstat(folder, &status) < 0 || fstatat(folder, "..", &parent, 0) < 0)
		return fail(error, "%s", strerror(errno));
	if (status.st_uid == owner)
		return true;
	if (status.st_uid != geteuid() && parent.st_mode & S_IWOTH)
		return fail(error, "it belongs to another user");
	if (fchown(folder, owner, (gid_t)-1) < 0)
		return fail(error, "%s", strerror(errno));
	return true;
}

static bool open_folder(struct message_store *store, const char *user, struct error *error)
{
	if (mkdir(store->path, 0700) < 0 && errno != EEXIST)
		return fail(error, "%s", strerror(errno));
	store->folder = open(store->path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
	if (store->folder < 0)
		return fail(error, "%s", strerror(errno));
	if (take_folder(store->folder, user, error))
		return true;
	close(store->folder);
	return false;
}

void message_store_open(struct message_store *store, const char *control_path, const char *user)
{
	struct error error;

	snprintf(store->path, sizeof store->path, "%s.messages", control_path);
	if (!open_folder(store, user, &error)) {
		log_warning("%s: %s; messages will be lost at a restart", store->path, error.text);
		*store->path = '\0';
	}
	device_attribute_text("/proc/sys/kernel/random/boot_id", store->boot, sizeof store->boot);
}

static FILE *open_file(const struct message_store *store, const char *name, bool to_write)
{
	int flags = to_write ? O_WRONLY | O_CREAT | O_EXCL : O_RDONLY | O_NONBLOCK;
	int fd = openat(store->folder, name, flags | O_NOFOLLOW | O_CLOEXEC, 0600);

	if (fd < 0)
		return NULL;
	FILE *file = fdopen(fd, to_write ? "w" : "r");
	if (!file)
		close(fd);
	return file;
}

/* There is no fsync(): only a reboot could lose the data, and that clears the messages anyway. */
static bool write_file(const struct message_store *store, const struct message *message)
{
	unlinkat(store->folder, UNFINISHED, 0);
	FILE *file = open_file(store, UNFINISHED, true);
	if (!file)
		return false;
	/* The folder guards it, and the next daemon may run as another user. */
	fchmod(fileno(file), 0644);
	message_file_write(file, message, store->boot);
	bool written = !ferror(file);
	if (fclose(file) != 0 || !written)
		return false;
	return renameat(store->folder, UNFINISHED, store->folder, file_name_of(message).text) == 0;
}

static void on_removed(void *context, const struct message *message)
{
	const struct message_store *store = context;

	unlinkat(store->folder, file_name_of(message).text, 0);
}

static void on_kept(void *context, const struct message *message)
{
	const struct message_store *store = context;

	if (write_file(store, message))
		return;
	log_warning("%s: %s; the message will be lost at a restart", store->path, strerror(errno));
	unlinkat(store->folder, UNFINISHED, 0);
	on_removed(context, message);
}

/* If this fails, the old file is still right in all but its times. */
static void on_changed(void *context, const struct message *message)
{
	const struct message_store *store = context;

	if (write_file(store, message))
		return;
	log_warning(
		"%s: %s; after a restart, the message's screens will have their whole time again",
		store->path, strerror(errno));
	unlinkat(store->folder, UNFINISHED, 0);
}

static void restore_file(struct message_store *store, const char *name, int64_t number)
{
	enum message_file_result result = MESSAGE_REFUSED;
	FILE *file = open_file(store, name, false);
	struct error error;

	/* So that the message gets the number of its file. */
	store->messages->last_number = (uint64_t)number - 1;
	if (file) {
		result = message_file_read(file, store->messages, store->boot, &error);
		fclose(file);
	} else {
		error_set(&error, "%s", strerror(errno));
	}
	store->messages->last_number = (uint64_t)number;
	if (result == MESSAGE_TOO_NEW)
		log_warning("%s/%s: a later release wrote this message, so it is not shown",
			    store->path, name);
	if (result == MESSAGE_REFUSED)
		log_warning("%s/%s: this message is dropped: %s", store->path, name, error.text);
	if (result == MESSAGE_REFUSED || result == MESSAGE_OUTDATED)
		unlinkat(store->folder, name, 0);
}

static int compare_numbers(const void *first, const void *second)
{
	int64_t a = *(const int64_t *)first, b = *(const int64_t *)second;

	return (a > b) - (a < b);
}

/* The files' numbers, in the order in which their messages came. Free the result. */
static int64_t *list_numbers(const struct message_store *store, size_t *count)
{
	int fd = openat(store->folder, ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	DIR *folder = fd >= 0 ? fdopendir(fd) : NULL;
	int64_t *numbers = NULL, number;

	*count = 0;
	if (!folder)
		return NULL;
	for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
		if (!words_number(entry->d_name, 10, 1, INT64_MAX / 2, &number))
			continue;
		int64_t *grown = reallocarray(numbers, *count + 1, sizeof *numbers);
		if (!grown)
			break;
		numbers = grown;
		numbers[(*count)++] = number;
	}
	closedir(folder);
	if (numbers)
		qsort(numbers, *count, sizeof *numbers, compare_numbers);
	return numbers;
}

void message_store_start(struct message_store *store, struct messages *messages)
{
	struct file_name name;
	size_t count;

	if (!*store->path)
		return;
	store->messages = messages;
	int64_t *numbers = list_numbers(store, &count);
	for (size_t i = 0; i < count; i++) {
		snprintf(name.text, sizeof name.text, "%" PRId64, numbers[i]);
		restore_file(store, name.text, numbers[i]);
	}
	free(numbers);
	messages->observer = (struct message_observer){ on_kept, on_changed, on_removed, store };
}

void message_store_close(struct message_store *store)
{
	const struct message *message;

	if (store->messages) {
		LIST_FOREACH(message, &store->messages->list, link)
			if (message->has_timeouts)
				on_changed(store, message);
		store->messages->observer = (struct message_observer){ 0 };
	}
	if (*store->path)
		close(store->folder);
}
