#include "daemon/server/peer.h"

#include <netinet/in.h>
#include <stddef.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <linux/inet_diag.h>
#include <linux/rtnetlink.h>
#include <linux/sock_diag.h>
#include <linux/sockios.h>
#include <linux/tcp.h>

#include "common/clock.h"
#include "daemon/base/networks.h"

struct request {
	struct nlmsghdr header;
	struct inet_diag_req_v2 body;
};

struct response {
	struct nlmsghdr header;
	struct inet_diag_msg body;
	char attributes[1024];
};

struct receive_queue {
	int64_t received, unread;
};

static void describe_end(const struct sockaddr_storage *end, __be16 *port, __be32 address[4])
{
	const struct sockaddr_in *v4 = (const struct sockaddr_in *)end;
	const struct sockaddr_in6 *v6 = (const struct sockaddr_in6 *)end;

	memcpy(port, &v4->sin_port, sizeof *port); /* which is where sin6_port is too */
	if (end->ss_family == AF_INET)
		memcpy(address, &v4->sin_addr, sizeof v4->sin_addr);
	else
		memcpy(address, &v6->sin6_addr, sizeof v6->sin6_addr);
}

static bool describe_other_end(int fd, struct inet_diag_req_v2 *other)
{
	struct sockaddr_storage ours = { 0 }, theirs = { 0 };
	socklen_t our_size = sizeof ours, their_size = sizeof theirs;

	if (getsockname(fd, (struct sockaddr *)&ours, &our_size) < 0 || ours.ss_family == AF_UNIX ||
	    getpeername(fd, (struct sockaddr *)&theirs, &their_size) < 0)
		return false;
	other->sdiag_family = (__u8)ours.ss_family;
	describe_end(&theirs, &other->id.idiag_sport, other->id.idiag_src);
	describe_end(&ours, &other->id.idiag_dport, other->id.idiag_dst);
	return true;
}

/* Returns the length of the response's attributes, or less than 0 if the other end is not here. */
static ssize_t request_diagnostics(int fd, struct response *response)
{
	struct request request = {
		.header = { .nlmsg_len = sizeof request,
			    .nlmsg_type = SOCK_DIAG_BY_FAMILY,
			    .nlmsg_flags = NLM_F_REQUEST },
		.body = { .sdiag_protocol = IPPROTO_TCP,
			  .idiag_ext = 1 << (INET_DIAG_INFO - 1),
			  .id.idiag_cookie = { INET_DIAG_NOCOOKIE, INET_DIAG_NOCOOKIE } },
	};
	ssize_t length = -1;

	if (!describe_other_end(fd, &request.body))
		return -1;
	int kernel =
		socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_SOCK_DIAG);
	if (kernel < 0)
		return -1;
	if (send(kernel, &request, sizeof request, 0) == sizeof request)
		length = recv(kernel, response, sizeof *response, 0) -
			 (ssize_t)offsetof(struct response, attributes);
	close(kernel);
	/* If it has no such connection, the kernel describes a listener on that port. */
	if (length < 0 || response->header.nlmsg_type != SOCK_DIAG_BY_FAMILY ||
	    response->body.id.idiag_dport != request.body.id.idiag_dport)
		return -1;
	return length;
}

/*
 * On loopback, TCP reopens its window only after some 64 KiB have been read, so from this end a
 * slow reader looks like one that never reads. sock_diag(7) shows the other end to the byte. Both
 * figures must be that end's: until its delayed ACK, our queue still holds what it has received.
 */
static bool get_receive_queue(int fd, struct receive_queue *receive_queue)
{
	const size_t place = offsetof(struct tcp_info, tcpi_bytes_received);
	struct response response;
	ssize_t left = request_diagnostics(fd, &response);

	for (const struct rtattr *attribute = (const struct rtattr *)response.attributes;
	     RTA_OK(attribute, left); attribute = RTA_NEXT(attribute, left)) {
		if (attribute->rta_type != INET_DIAG_INFO ||
		    RTA_PAYLOAD(attribute) < place + sizeof receive_queue->received)
			continue;
		memcpy(&receive_queue->received, (const char *)RTA_DATA(attribute) + place,
		       sizeof receive_queue->received);
		receive_queue->unread = response.body.idiag_rqueue;
		return true;
	}
	return false;
}

/* Any change counts, as a Unix socket's queue is measured with its overhead. */
static bool has_read_more(struct peer *peer, int64_t read)
{
	int64_t before = peer->read;

	peer->read = read;
	return read != before;
}

bool peer_check_reading(struct peer *peer, int fd)
{
	struct receive_queue receive_queue;
	int queued = 0;

	if (get_receive_queue(fd, &receive_queue))
		return has_read_more(peer, receive_queue.received - receive_queue.unread) ||
		       !receive_queue.unread;
	ioctl(fd, SIOCOUTQ, &queued);
	return has_read_more(peer, peer->written - queued);
}

bool peer_is_remote(int fd)
{
	struct sockaddr_storage address = { 0 };
	socklen_t size = sizeof address;

	return getpeername(fd, (struct sockaddr *)&address, &size) == 0 &&
	       address.ss_family != AF_UNIX && !networks_contain(NETWORKS_LOOPBACK, &address);
}

/* One whose window is shut is probed only every two minutes, so its silence means nothing. */
int64_t peer_silent_for(int fd)
{
	struct tcp_info info = { 0 };
	socklen_t size = sizeof info;

	if (getsockopt(fd, IPPROTO_TCP, TCP_INFO, &info, &size) < 0 ||
	    !(info.tcpi_unacked || info.tcpi_notsent_bytes) || !info.tcpi_snd_wnd)
		return -1;
	return info.tcpi_last_ack_recv * MILLISECOND;
}
