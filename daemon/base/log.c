#include "daemon/base/log.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <syslog.h>
#include <unistd.h>

#include "protocol/clock.h"
#include "protocol/reply.h"
#include "protocol/words.h"

#define BURST_WINDOW (10 * SECOND)
enum { BURST_LINES = 10, TEXT_MAX = 600 };

struct burst {
	const char *format;
	int64_t began;
	unsigned lines;
};

const char *const log_level_names[] = {
	"fatal", "error", "warning", "notice", "info", "debug", NULL
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static atomic_int threshold = LEVEL_NOTICE;
static enum { SINK_STDERR, SINK_JOURNAL, SINK_SYSLOG } sink;
static void (*diverted)(void *context, const char *line);
static void *diverted_context;
static struct burst bursts[32];

/* systemd.exec(5): the variable names the stream, so that a redirected child can tell. */
bool log_is_journal(int fd)
{
	const char *stream = getenv("JOURNAL_STREAM");
	char ours[48];
	struct stat status;

	if (!stream || fstat(fd, &status) < 0)
		return false;
	snprintf(ours, sizeof ours, "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
	return strcmp(stream, ours) == 0;
}

void log_configure(enum log_level most_verbose, bool to_syslog, bool starting)
{
	pthread_mutex_lock(&lock);
	threshold = (int)most_verbose;
	if (log_is_journal(STDERR_FILENO))
		sink = SINK_JOURNAL;
	else
		sink = to_syslog ? SINK_SYSLOG : SINK_STDERR;
	if (sink == SINK_SYSLOG)
		openlog("lcdmuxd", LOG_PID | (starting ? LOG_PERROR : 0), LOG_DAEMON);
	pthread_mutex_unlock(&lock);
}

void log_divert(void (*print)(void *context, const char *line), void *context)
{
	pthread_mutex_lock(&lock);
	diverted = print;
	diverted_context = context;
	pthread_mutex_unlock(&lock);
}

static void emit(enum log_level level, const char *text)
{
	static const int priorities[] = { LOG_CRIT,   LOG_ERR,	LOG_WARNING,
					  LOG_NOTICE, LOG_INFO, LOG_DEBUG };
	char line[TEXT_MAX + 32] = "";

	if (sink == SINK_JOURNAL)
		words_append(line, sizeof line, "<%d>", priorities[level]);
	else if (sink == SINK_STDERR)
		words_append(line, sizeof line, "lcdmuxd: %s",
			     level == LEVEL_WARNING ? "warning: " : "");
	words_append(line, sizeof line, "%s", text);
	reply_disarm(line);
	if (sink == SINK_SYSLOG)
		syslog(priorities[level], "%s", line);
	else if (diverted)
		diverted(diverted_context, line);
	else
		fprintf(stderr, "%s\n", line);
}

void log_unlimited(enum log_level level, const char *text)
{
	if ((int)level > threshold)
		return;
	pthread_mutex_lock(&lock);
	emit(level, text);
	pthread_mutex_unlock(&lock);
}

static struct burst *burst_of(const char *format)
{
	struct burst *oldest = bursts;

	for (int i = 0; i < COUNT(bursts); i++) {
		if (bursts[i].format == format)
			return &bursts[i];
		if (bursts[i].began < oldest->began)
			oldest = &bursts[i];
	}
	*oldest = (struct burst){ format, clock_now(), 0 };
	return oldest;
}

void log_line(enum log_level level, const char *format, ...)
{
	char text[TEXT_MAX];
	va_list arguments;

	if ((int)level > threshold)
		return;
	va_start(arguments, format);
	vsnprintf(text, sizeof text, format, arguments);
	va_end(arguments);

	pthread_mutex_lock(&lock);
	struct burst *burst = burst_of(format);
	if (clock_now() - burst->began > BURST_WINDOW) {
		if (burst->lines > BURST_LINES)
			words_append(text, sizeof text, " (%u more like this were not logged)",
				     burst->lines - BURST_LINES);
		*burst = (struct burst){ format, clock_now(), 0 };
	}
	if (++burst->lines <= BURST_LINES)
		emit(level, text);
	pthread_mutex_unlock(&lock);
}
