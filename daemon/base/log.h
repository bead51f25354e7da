/*
 * The daemon's log. Any thread may write to it, and only printable UTF-8 gets through. It never
 * waits for its reader: a line that does not fit is dropped, and the next says how many were.
 */
#pragma once

#include "common/macros.h"

/* Numbered as LCDd's ReportLevel. */
enum log_level { LEVEL_FATAL, LEVEL_ERROR, LEVEL_WARNING, LEVEL_NOTICE, LEVEL_INFO, LEVEL_DEBUG };

extern const char *const log_level_names[];

/* While starting, lines for syslog go to standard error too, where whoever started us looks. */
void log_configure(enum log_level most_verbose, bool to_syslog, bool starting);

/* Whether systemd has connected this descriptor to the journal. */
bool log_is_journal(int fd);

/* For a run that serves nobody, and so can afford to wait. */
void log_wait_for_reader(void);

uint64_t log_dropped_lines(void);

/* Hands standard error's lines to a function, which says if it took each. NULL takes that back. */
void log_divert(bool (*print)(void *context, const char *line), void *context);

/* Lines that share a format are limited to ten in ten seconds; the next says how many were lost. */
void log_line(enum log_level level, const char *format, ...) PRINTF(2);

/* For lines whose number the daemon's own files bound. */
void log_unlimited(enum log_level level, const char *text);

#define log_error(...) log_line(LEVEL_ERROR, __VA_ARGS__)
#define log_warning(...) log_line(LEVEL_WARNING, __VA_ARGS__)
#define log_notice(...) log_line(LEVEL_NOTICE, __VA_ARGS__)
#define log_info(...) log_line(LEVEL_INFO, __VA_ARGS__)
#define log_debug(...) log_line(LEVEL_DEBUG, __VA_ARGS__)
