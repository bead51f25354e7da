#include "clients/lib/input.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "clients/lib/options.h"
#include "common/printable.h"

static void end_line(struct input *input)
{
	input->line[input->length] = '\0';
	input->line[printable_length(input->line, INPUT_LINE_MAX)] = '\0';
	if (*input->line)
		input->take_line(input->context, input->line);
	input->length = 0;
	input->escape = ESCAPE_NONE;
}

/* Spinners and man's bold type go back, and write over a character. */
static void step_back(struct input *input)
{
	input->line[input->length] = '\0';
	if (input->length && input->length <= INPUT_LINE_MAX)
		input->length = printable_length(input->line, input->length - 1);
}

static void take_byte(struct input *input, char byte)
{
	if (byte == '\n' || byte == '\r')
		end_line(input);
	else if (!byte || !escape_is_text(&input->escape, byte))
		return;
	else if (byte == '\b')
		step_back(input);
	else if (input->length <= INPUT_LINE_MAX)
		input->line[input->length++] = byte;
}

static void *run(void *context)
{
	static char bytes[64 * 1024];
	struct pollfd readable = { .fd = STDIN_FILENO, .events = POLLIN };
	struct input *input = context;

	for (;;) {
		poll(&readable, 1, -1);
		ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
		int error = count < 0 ? errno : 0;
		if (error == EAGAIN || error == EINTR)
			continue;

		pthread_mutex_lock(&input->lock);
		for (ssize_t i = 0; i < count; i++)
			take_byte(input, bytes[i]);
		if (count <= 0) {
			end_line(input);
			input->ended = true;
			input->error = error;
		}
		eventfd_write(input->event_fd, 1);
		pthread_mutex_unlock(&input->lock);
		if (count <= 0)
			return NULL;
	}
}

void input_start(struct input *input)
{
	pthread_t thread;

	pthread_mutex_init(&input->lock, NULL);
	input->event_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (input->event_fd < 0)
		quit(EXIT_FAILURE, "cannot read standard input: %s", strerror(errno));
	int error = pthread_create(&thread, NULL, run, input);
	if (error)
		quit(EXIT_FAILURE, "cannot read standard input: %s", strerror(error));
	pthread_detach(thread);
}
