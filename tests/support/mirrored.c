#include "tests/support/mirrored.h"

#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "tests/fuzz/script.h"

enum { PEER = 1 };

static void exchange(struct mirrored *mirrored)
{
	size_t length = 0;

	while (mirrored->channel.unanswered) {
		char *bytes = mirrored->sent + length;

		channel_flush(&mirrored->channel);

		ssize_t count =
			read(mirrored->daemon_fd, bytes, sizeof mirrored->sent - 1 - length);
		PROMISE(count > 0);
		length += (size_t)count;
		simulation_feed(mirrored->simulation, PEER, bytes, (size_t)count);

		const char *replies = simulation_receive(mirrored->simulation, PEER);
		PROMISE(write(mirrored->daemon_fd, replies, strlen(replies)) > 0);
		PROMISE(channel_listen(&mirrored->channel, 0));
	}
	mirrored->sent[length] = '\0';
}

void mirrored_init(struct mirrored *mirrored, struct simulation *simulation)
{
	int ends[2];

	PROMISE(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends) == 0);
	*mirrored = (struct mirrored){ .simulation = simulation, .daemon_fd = ends[1] };
	channel_init(&mirrored->channel, ends[0], false);
	mirrored->channel.on_refusal = REFUSAL_IS_LOSS;
	channel_say_hello(&mirrored->channel, "program");
	channel_send(&mirrored->channel, NULL, "panel");
	exchange(mirrored);
	mirror_read_facts(&mirrored->facts, &mirrored->channel);
}

void mirrored_finish(struct mirrored *mirrored)
{
	free(mirrored->mirror.last_sent);
	channel_close(&mirrored->channel);
	close(mirrored->daemon_fd);
}

void mirrored_show(struct mirrored *mirrored, const struct virtual_lcd_picture *picture)
{
	mirror_show(&mirrored->mirror, &mirrored->channel, &mirrored->facts, picture, "program",
		    "info");
	exchange(mirrored);
}
