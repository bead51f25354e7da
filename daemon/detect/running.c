#include "daemon/detect/running.h"

#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/control_path.h"
#include "common/init_system.h"
#include "daemon/base/device.h"
#include "daemon/base/holder.h"
#include "protocol/reply.h"

static bool drives(int fd, void *device)
{
	static const char request[] = "device\nbye\n";
	struct timeval timeout = { .tv_sec = 2 };
	char reply[DEVICE_PATH_MAX + REPLY_MAX] = "";
	const char *length;

	setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout);
	send(fd, request, strlen(request), MSG_NOSIGNAL);
	recv(fd, reply, sizeof reply - 1, MSG_WAITALL);
	close(fd);

	const char *document = strchr(reply, '\n');
	return document && reply_classify(reply, &length) == REPLY_DATA &&
	       strcmp(document + 1, device) == 0;
}

static bool lcdmuxd_drives(const char *device, const char *control_socket)
{
	bool is_named = strcasecmp(control_socket, "auto") != 0;
	struct control_search search = { .named = is_named ? control_socket : NULL,
					 .reach = is_named ? CONTROL_NAMED_ONLY : CONTROL_ALL,
					 .take = drives,
					 .context = (char *)device };

	return control_path_search(&search);
}

bool running_check_bus_is_free(const char *device, const char *control_socket, struct error *error)
{
	static const char *const lcdd[] = { "LCDd", NULL };
	char holder[96];
	bool has_systemd = init_system_is_systemd();

	if (lcdmuxd_drives(device, control_socket))
		return fail(error,
			    "the service is holding the panel on %s; stop it%s, and run this again",
			    device, has_systemd ? " with \"sudo systemctl stop lcdmuxd\"" : "");
	if (holder_find(device, lcdd, holder, sizeof holder))
		return fail(error, "%s is holding the panel on %s; stop it%s, and run this again",
			    holder, device,
			    has_systemd ? " with \"sudo systemctl disable --now lcdproc\"" : "");
	return true;
}
