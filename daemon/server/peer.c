#include "daemon/server/peer.h"

#include <netinet/in.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <linux/inet_diag.h>
#include <linux/netlink.h>
#include <linux/sock_diag.h>
#include <linux/sockios.h>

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

/*
 * On loopback, TCP reopens its window only after some 64 KiB have been read, so from this end a
 * slow reader looks like one that never reads. sock_diag(7) shows the other end's queue to the
 * byte.
 */
static int64_t in_local_receive_queue(int fd)
{
	struct sockaddr_storage ours = { 0 }, theirs = { 0 };
	socklen_t our_size = sizeof ours, their_size = sizeof theirs;
	struct {
		struct nlmsghdr header;
		struct inet_diag_req_v2 body;
	} request = {
		.header = { .nlmsg_len = sizeof request,
			    .nlmsg_type = SOCK_DIAG_BY_FAMILY,
			    .nlmsg_flags = NLM_F_REQUEST },
		.body = { .sdiag_protocol = IPPROTO_TCP,
			  .id.idiag_cookie = { INET_DIAG_NOCOOKIE, INET_DIAG_NOCOOKIE } },
	};
	struct {
		struct nlmsghdr header;
		struct inet_diag_msg body;
	} answer;

	if (getsockname(fd, (struct sockaddr *)&ours, &our_size) < 0 || ours.ss_family == AF_UNIX ||
	    getpeername(fd, (struct sockaddr *)&theirs, &their_size) < 0)
		return 0;
	request.body.sdiag_family = (__u8)ours.ss_family;
	describe_end(&theirs, &request.body.id.idiag_sport, request.body.id.idiag_src);
	describe_end(&ours, &request.body.id.idiag_dport, request.body.id.idiag_dst);
	int kernel =
		socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_SOCK_DIAG);
	if (kernel < 0)
		return 0;
	int answered = send(kernel, &request, sizeof request, 0) == sizeof request &&
		       recv(kernel, &answer, sizeof answer, 0) == sizeof answer &&
		       answer.header.nlmsg_type == SOCK_DIAG_BY_FAMILY;
	close(kernel);
	return answered ? answer.body.idiag_rqueue : 0;
}

int64_t peer_unread(int fd)
{
	int unsent = 0;

	ioctl(fd, SIOCOUTQ, &unsent);
	return unsent + in_local_receive_queue(fd);
}
