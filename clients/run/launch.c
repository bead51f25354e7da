#include "clients/run/launch.h"

#include <ctype.h>
#include <elf.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "clients/lib/options.h"
#include "common/words.h"

#define LIBRARY "lcdmux-run.so"

static const char *const user_changers[] = { "sudo", "doas", "su", "pkexec", NULL };

static bool is_file(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* As execvp() does. */
static bool find_command(const char *word, char path[PATH_MAX])
{
	const char *folders = getenv("PATH");

	snprintf(path, PATH_MAX, "%s", word);
	if (strchr(word, '/'))
		return is_file(path);
	for (folders = folders ? folders : "/bin:/usr/bin";; folders++) {
		int length = (int)strcspn(folders, ":");

		snprintf(path, PATH_MAX, "%.*s%s%s", length, folders, length ? "/" : "", word);
		if (is_file(path) && access(path, X_OK) == 0)
			return true;
		folders += length;
		if (!*folders)
			return false;
	}
}

/* Whether it runs a program that a later word names. A version may follow, as in python3.11. */
static bool is_launcher(const char *word)
{
	static const char *const launchers[] = { "python", "pypy",    "node", "nodejs", "perl",
						 "ruby",   "php",     "lua",  "sh",	"bash",
						 "dash",   "zsh",     "env",  "nice",	"nohup",
						 "stdbuf", "timeout", "uv",   NULL };
	char name[16];

	snprintf(name, sizeof name, "%s", words_base_name(word));
	return words_find(launchers, words_trim_end(name, "0123456789.")) >= 0;
}

/* The word that names the program itself, or the last launcher if its code is in the command. */
static char *const *find_program(char *const *words)
{
	char *const *program = words;
	char path[PATH_MAX];

	for (char *const *word = words + 1; *word && is_launcher(*program); word++) {
		if (strcmp(*word, "-c") == 0 || strcmp(*word, "-e") == 0)
			return word[1] && is_file(word[1]) ? word + 1 : program;
		if (strcmp(*word, "-m") == 0 && word[1])
			return word + 1;
		if (is_file(*word) || find_command(*word, path))
			program = word;
	}
	return program;
}

const char *launch_name(char *const *words)
{
	return words_base_name(*find_program(words));
}

/* Why the loader would not take our library, or NULL. */
static const char *check_elf(int fd)
{
	ElfW(Ehdr) header;
	ElfW(Phdr) segment;

	if (pread(fd, &header, sizeof header, 0) != sizeof header ||
	    memcmp(header.e_ident, ELFMAG, SELFMAG) != 0)
		return NULL;
	if (header.e_ident[EI_CLASS] != (sizeof(void *) == 8 ? ELFCLASS64 : ELFCLASS32))
		return sizeof(void *) == 8 ? "is a 32-bit program" : "is a 64-bit program";
	for (size_t i = 0; i < header.e_phnum; i++) {
		off_t at = (off_t)(header.e_phoff + i * header.e_phentsize);

		if (pread(fd, &segment, sizeof segment, at) != sizeof segment ||
		    segment.p_type == PT_INTERP)
			return NULL;
	}
	return "is linked statically";
}

static const char *find_obstacle(const char *path)
{
	struct stat status;

	if (stat(path, &status) < 0)
		return NULL;
	if (status.st_mode & S_ISUID && status.st_uid != getuid())
		return "is setuid";
	if (status.st_mode & S_ISGID && status.st_gid != getgid())
		return "is setgid";
	if (getuid() != 0 && getxattr(path, "security.capability", NULL, 0) > 0)
		return "has file capabilities";

	int fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return NULL;
	const char *obstacle = check_elf(fd);
	close(fd);
	return obstacle;
}

static void check_program(const char *word)
{
	char path[PATH_MAX];

	if (words_find(user_changers, words_base_name(word)) >= 0)
		quit(EXIT_CANNOT_RUN,
		     "%1$s takes lcdmux's library out of what it runs, which would then write to "
		     "the real panel; put it first, as in \"%1$s lcdmux run ...\"",
		     words_base_name(word));

	const char *obstacle = find_command(word, path) ? find_obstacle(path) : NULL;
	if (obstacle)
		quit(EXIT_CANNOT_RUN,
		     "%s %s, so lcdmux cannot load its library into it, and it would write to the "
		     "real panel",
		     path, obstacle);
}

/* As in sh -c "cd /opt; sudo ./clock". */
static bool mentions_sudo(const char *text)
{
	for (const char *at = text; (at = strstr(at, "sudo ")); at++)
		if (at == text || !isalnum((unsigned char)at[-1]))
			return true;
	return false;
}

void launch_check(char *const *words)
{
	char *const *program = find_program(words);

	check_program(*words);
	if (program != words)
		check_program(*program);
	for (char *const *word = program + 1; is_launcher(*program) && *word; word++) {
		if (mentions_sudo(*word)) {
			tell_user("what the command runs with sudo loses lcdmux's library, and "
				  "would write to the real panel; if that is the display's "
				  "program, use \"sudo lcdmux run ...\"");
			return;
		}
	}
}

/* It is beside the command in a build folder. An installed tree may have been moved as a whole. */
static void find_library(char path[PATH_MAX])
{
	char folder[PATH_MAX - sizeof LIBRARY_FOLDER - sizeof LIBRARY] = "";

	if (readlink("/proc/self/exe", folder, sizeof folder - 1) > 0)
		*strrchr(folder, '/') = '\0';
	snprintf(path, PATH_MAX, "%s/" LIBRARY, folder);
	if (is_file(path))
		return;

	int root = (int)strlen(folder) - (int)strlen(COMMAND_FOLDER);
	if (root < 0 || strcmp(folder + root, COMMAND_FOLDER) != 0)
		root = 0;
	snprintf(path, PATH_MAX, "%.*s%s/" LIBRARY, root, folder, LIBRARY_FOLDER);
}

void launch_preload(void)
{
	const char *others = getenv("LD_PRELOAD");
	char path[PATH_MAX], *value;

	find_library(path);
	if (access(path, R_OK) < 0)
		quit(EXIT_FAILURE, "cannot read %s; install lcdmux again", path);
	if (strpbrk(path, " :"))
		quit(EXIT_FAILURE,
		     "LD_PRELOAD cannot name %s, as that has a blank or a colon; install lcdmux, "
		     "or move it",
		     path);
	if (asprintf(&value, "%s%s%s", path, others ? " " : "", others ? others : "") < 0)
		quit(EXIT_FAILURE, "out of memory");
	setenv("LD_PRELOAD", value, 1);
	free(value);
}
