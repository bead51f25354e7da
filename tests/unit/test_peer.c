/* Telling slow readers, those that never read and vanished ones apart, on real loopback sockets. */
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <linux/filter.h>
#include <linux/netlink.h>

#include "daemon/server/peer.h"
#include "tests/unit/expect.h"

struct socket_pair {
	int ours, theirs;
	struct peer peer;
};

static struct socket_pair connect_on_loopback(void)
{
	struct sockaddr_in address = { .sin_family = AF_INET,
				       .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	socklen_t size = sizeof address;
	int kernel = socket(AF_NETLINK, SOCK_DGRAM, NETLINK_SOCK_DIAG);

	if (kernel < 0)
		skip(); /* qemu-user has no sock_diag */
	close(kernel);
	int listener = socket(AF_INET, SOCK_STREAM, 0);
	struct socket_pair link = { .theirs = socket(AF_INET, SOCK_STREAM, 0) };

	assert_int_equal(bind(listener, (struct sockaddr *)&address, size), 0);
	assert_int_equal(listen(listener, 1), 0);
	assert_int_equal(getsockname(listener, (struct sockaddr *)&address, &size), 0);
	assert_int_equal(connect(link.theirs, (struct sockaddr *)&address, size), 0);
	link.ours = accept(listener, NULL, NULL);
	close(listener);
	return link;
}

static void fill(struct socket_pair *link)
{
	static const char bytes[4096];

	for (ssize_t count; (count = send(link->ours, bytes, sizeof bytes, MSG_DONTWAIT)) > 0;)
		link->peer.written += count;
}

static void read_a_little(const struct socket_pair *link)
{
	char bytes[500];

	assert_int_equal(recv(link->theirs, bytes, sizeof bytes, MSG_WAITALL), sizeof bytes);
}

static bool keeps_reading(struct socket_pair *link)
{
	return peer_check_reading(&link->peer, link->ours);
}

/* A segment that arrives during a look can pass for reading, so it takes a few. */
static bool is_seen_to_stop(struct socket_pair *link)
{
	for (int i = 0; i < 1000; i++, usleep(1000))
		if (!keeps_reading(link))
			return true;
	return false;
}

static void hang_up(const struct socket_pair *link)
{
	close(link->ours);
	close(link->theirs);
}

TEST(each_read_is_seen_however_windows_and_acknowledgements_fall)
{
	struct socket_pair link = connect_on_loopback();

	for (int i = 0; i < 4000; i++) {
		fill(&link);
		read_a_little(&link);
		assert_true(keeps_reading(&link));
	}
	hang_up(&link);
}

TEST(a_peer_has_stopped_only_if_something_waits_for_it)
{
	struct socket_pair link = connect_on_loopback();

	assert_true(keeps_reading(&link));
	assert_true(keeps_reading(&link));
	fill(&link);
	assert_true(is_seen_to_stop(&link));
	read_a_little(&link);
	assert_true(keeps_reading(&link));
	assert_true(is_seen_to_stop(&link));
	hang_up(&link);
}

TEST(silence_counts_only_while_an_acknowledgement_is_owed)
{
	struct sock_filter drop = BPF_STMT(BPF_RET | BPF_K, 0);
	struct sock_fprog drop_all = { 1, &drop };
	struct socket_pair gone = connect_on_loopback(), not_reading = connect_on_loopback();

	assert_false(peer_is_remote(gone.ours));
	assert_int_equal(peer_silent_for(gone.ours), -1);
	assert_int_equal(
		setsockopt(gone.theirs, SOL_SOCKET, SO_ATTACH_FILTER, &drop_all, sizeof drop_all),
		0);
	assert_int_equal(write(gone.ours, "listen s\n", 9), 9);
	usleep(100000);
	assert_true(peer_silent_for(gone.ours) >= 50 * MILLISECOND);

	fill(&not_reading);
	for (int i = 0; i < 30000 && peer_silent_for(not_reading.ours) >= 0; i++)
		usleep(1000);
	assert_int_equal(peer_silent_for(not_reading.ours), -1);
	hang_up(&gone);
	hang_up(&not_reading);
}

TEST(on_a_unix_socket_our_own_queue_tells)
{
	int ends[2];

	assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
	struct socket_pair link = { .ours = ends[0], .theirs = ends[1] };

	fill(&link);
	assert_true(is_seen_to_stop(&link));
	for (int i = 0; i < 10; i++)
		read_a_little(&link);
	assert_true(keeps_reading(&link));
	assert_false(keeps_reading(&link));
	hang_up(&link);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(each_read_is_seen_however_windows_and_acknowledgements_fall),
		CASE(a_peer_has_stopped_only_if_something_waits_for_it),
		CASE(silence_counts_only_while_an_acknowledgement_is_owed),
		CASE(on_a_unix_socket_our_own_queue_tells),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
