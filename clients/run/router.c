#include "clients/run/router.h"

#include <errno.h>
#include <string.h>
#include <sys/random.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "clients/lib/allocate.h"
#include "common/backpack_address.h"
#include "common/words.h"

/* More than Linux queues, so one call takes all that an ended program has sent. */
enum { REQUESTS_AT_ONCE = 4096 };

/* As i2cdetect prints it, with or without 0x. */
static void read_addresses(struct router *router, const char *addresses)
{
	char *copy = allocate_text(addresses), *rest = copy;
	int64_t address;

	while (rest) {
		const char *word = strsep(&rest, ",");

		if (!words_number(word, 16, 0x08, 0x77, &address))
			quit(EXIT_USAGE,
			     "--address takes addresses from 0x08 to 0x77, as in 0x26 or "
			     "0x26,0x3e, and not \"%s\"",
			     word);
		router->is_named[address] = router->has_named = true;
	}
	free(copy);
}

static void make_random_word(char word[REQUEST_WORD + 1])
{
	uint64_t number;

	if (getrandom(&number, sizeof number, 0) != sizeof number)
		quit(EXIT_FAILURE, "getrandom: %s", strerror(errno));
	snprintf(word, REQUEST_WORD + 1, "%016jx", (uintmax_t)number);
}

void router_open(struct router *router, const char *addresses)
{
	struct sockaddr_un name = { .sun_family = AF_UNIX };

	if (addresses)
		read_addresses(router, addresses);
	make_random_word(router->name);
	make_random_word(router->key);
	memcpy(name.sun_path + 1, router->name, REQUEST_WORD);
	router->fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (router->fd < 0 || bind(router->fd, (struct sockaddr *)&name,
				   offsetof(struct sockaddr_un, sun_path) + 1 + REQUEST_WORD) < 0)
		quit(EXIT_FAILURE, "cannot make a socket for the program: %s", strerror(errno));
}

static enum route route(const struct router *router, const struct request *request)
{
	int address = request->address;
	struct panel_facts panel;
	bool has_facts = relay_get_facts(router->relay, &panel);

	if (router->is_named[address])
		return ROUTE_DISPLAY;
	if (has_facts && address == panel.address) {
		bool is_other_bus =
			request->device && panel.device && request->device != panel.device;

		return is_other_bus ? ROUTE_BUS : ROUTE_DISPLAY;
	}
	if (router->is_taken[address])
		return ROUTE_DISPLAY;
	if (router->has_named || (has_facts && panel.address >= 0))
		return ROUTE_BUS;
	/* A wrong guess would send the real panel a byte, or rob a neighbour of one. */
	if (!has_facts && request->has_real_bus && backpack_address_is_possible(address))
		return ROUTE_ASK_AGAIN;
	return address == BACKPACK_ADDRESS_USUAL || address == BACKPACK_ADDRESS_USUAL_A
		       ? ROUTE_DISPLAY
		       : ROUTE_BUS;
}

void router_export(struct router *router)
{
	char value[2 * REQUEST_WORD + 2 * REQUEST_ADDRESSES + 1] = "";

	words_append(value, sizeof value, "%s%s", router->name, router->key);
	for (int address = 0; address < REQUEST_ADDRESSES; address++)
		if (route(router, &(struct request){ .address = (uint8_t)address,
						     .has_real_bus = true }) != ROUTE_BUS)
			words_append(value, sizeof value, "%02x", address);
	setenv(REQUEST_VARIABLE, value, 1);
}

static void hint(struct router *router, int address)
{
	if (!router->has_hinted)
		tell_user("nothing answers at 0x%02x; if the program means its display, give "
			  "lcdmux run --address 0x%02x",
			  address, address);
	router->has_hinted = true;
}

/* Returns the answer, or -1 for none. */
static int take_request(struct router *router, const struct request *request, const uint8_t *bytes,
			size_t count)
{
	enum route way;

	switch (request->kind) {
	case REQUEST_ROUTE:
		way = route(router, request);
		if (way == ROUTE_DISPLAY)
			router->is_taken[request->address] = true;
		return (int)way;
	case REQUEST_READ:
		return virtual_lcd_read(router->lcd);
	case REQUEST_WRITE:
		virtual_lcd_write(router->lcd, bytes, count, clock_now());
		return -1;
	case REQUEST_MISSED_WRITE:
		hint(router, request->address);
		return -1;
	case REQUEST_MISSED_PROBE:
		/* A scan, such as i2cdetect's, finds most addresses empty. */
		if (router->probed_address != request->address)
			router->probed_address = router->probed_address ? -1 : request->address;
		return -1;
	default:
		return -1;
	}
}

void router_serve(struct router *router)
{
	static uint8_t bytes[REQUEST_BYTES_MAX];

	for (int i = 0; i < REQUESTS_AT_ONCE; i++) {
		struct request request;
		struct sockaddr_un sender;
		struct iovec parts[] = { { &request, sizeof request }, { bytes, sizeof bytes } };
		struct msghdr message = { .msg_name = &sender,
					  .msg_namelen = sizeof sender,
					  .msg_iov = parts,
					  .msg_iovlen = COUNT(parts) };
		ssize_t length = recvmsg(router->fd, &message, 0);

		if (length < 0)
			return;
		if ((size_t)length < sizeof request ||
		    memcmp(request.key, router->key, REQUEST_WORD) != 0 ||
		    request.address >= REQUEST_ADDRESSES)
			continue;

		int answer = take_request(router, &request, bytes, (size_t)length - sizeof request);
		if (answer >= 0)
			sendto(router->fd, &(uint8_t){ (uint8_t)answer }, 1, 0,
			       (struct sockaddr *)&sender, message.msg_namelen);
	}
}

bool router_explain_silence(struct router *router)
{
	if (router->probed_address > 0)
		hint(router, router->probed_address);
	return router->has_hinted;
}
