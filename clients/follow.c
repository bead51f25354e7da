#include "clients/follow.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "protocol/clock.h"

#define DRAW_SPACING (100 * MILLISECOND)

struct reader {
	const struct follower *follower;
	bool has_news;
	size_t length;
	bool cut;
	char line[FOLLOW_LINE_MAX + 1];
};

static void end_line(struct reader *reader)
{
	/* A cut must not leave half a UTF-8 character. */
	while (reader->cut && reader->length > FOLLOW_LINE_MAX - 4 &&
	       reader->line[reader->length - 1] & 0x80)
		reader->cut = (reader->line[--reader->length] & 0xc0) == 0x80;
	reader->line[reader->length] = '\0';
	if (reader->length) {
		reader->follower->take_line(reader->follower->context, reader->line);
		reader->has_news = true;
	}
	reader->length = 0;
	reader->cut = false;
}

/* False at the end of the input. */
static bool read_input(struct reader *reader)
{
	char bytes[64 * 1024];
	ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);

	if (count < 0 && errno != EAGAIN)
		quit(EXIT_FAILURE, "standard input: %s", strerror(errno));
	for (ssize_t i = 0; i < count; i++) {
		if (bytes[i] == '\n' || bytes[i] == '\r')
			end_line(reader);
		else if (reader->length == FOLLOW_LINE_MAX)
			reader->cut = true;
		else if (bytes[i])
			reader->line[reader->length++] = bytes[i];
	}
	if (!count)
		end_line(reader);
	return count;
}

int follow_input(struct link *link, int linger_milliseconds, const struct follower *follower)
{
	struct pollfd sources[] = { { .fd = STDIN_FILENO, .events = POLLIN },
				    { .fd = link->fd, .events = POLLIN } };
	struct reader reader = { .follower = follower, .has_news = true };
	int64_t next_draw = 0;

	for (bool more = true; more && !link->lost;) {
		poll(sources, COUNT(sources),
		     reader.has_news ? clock_milliseconds_until(next_draw) : -1);
		if (sources[0].revents)
			more = read_input(&reader);
		if (sources[1].revents)
			link_listen(link, 0);
		if (reader.has_news && (!more || clock_now() >= next_draw)) {
			follower->draw(follower->context, link);
			link_sync(link);
			reader.has_news = false;
			next_draw = clock_now() + DRAW_SPACING;
		}
	}
	link_idle_until(link, clock_now() + linger_milliseconds * MILLISECOND);
	return link_conclude(link);
}
