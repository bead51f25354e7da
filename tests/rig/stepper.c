/*
 * stepper FOLDER: the daemon's scene, worker and backend in one thread, on the simulated clock of
 * stepper.py. FOLDER has the settings ("config"), the time ("clock") and a serial device's socket
 * ("line"). The linker sends each wait, and the opening of a serial port, to this file.
 *
 * It prints a line for each thing that happens. After "wait" and "idle" it reads one: an empty
 * line once the time has moved on, or, after "idle", a protocol command or "stop".
 */
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "daemon/backend/backend.h"
#include "daemon/config/load.h"
#include "daemon/panel/worker.h"
#include "daemon/server/command/commands.h"
#include "daemon/server/session.h"

static const volatile int64_t *now;
static char line[4096];

static struct settings settings;
static struct profile profile;
static struct keypad keypad;
static struct worker worker;
static struct panel_report report;
static struct session session;

static void require(bool holds, const char *reason)
{
	if (holds)
		return;
	fprintf(stderr, "stepper: %s\n", reason);
	exit(EXIT_FAILURE);
}

static void hand_over(const char *state, int64_t deadline, bool wakes_for_input)
{
	struct key_label labels[KEYPAD_QUEUE];
	int count = keypad_take(&keypad, labels);

	for (int i = 0; i < count; i++)
		printf("key %s\n", labels[i].text);
	printf("%s %" PRId64 " %d %" PRIu64 " %d\n", state, deadline, wakes_for_input,
	       report.counts.repairs, report.online);
	fflush(stdout);
	require(fgets(line, sizeof line, stdin), "the test has gone");
}

int64_t simulated_now(void) __asm__("__wrap_clock_now");
void simulated_wait(int64_t deadline) __asm__("__wrap_clock_wait_until");
int simulated_poll(struct pollfd *device, nfds_t count, const struct timespec *timeout,
		   const sigset_t *mask) __asm__("__wrap_ppoll");
int open_line(const char *path, int speed, struct error *error) __asm__("__wrap_serial_node_open");

int64_t simulated_now(void)
{
	return *now;
}

void simulated_wait(int64_t deadline)
{
	while (*now < deadline)
		hand_over("wait", deadline, false);
}

int simulated_poll(struct pollfd *device, nfds_t count, const struct timespec *timeout,
		   const sigset_t *mask UNUSED)
{
	if (poll(device, count, 0) == 0)
		hand_over("wait", *now + timeout->tv_sec * SECOND + timeout->tv_nsec, true);
	return poll(device, count, 0);
}

int open_line(const char *path UNUSED, int speed, struct error *error UNUSED)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX, .sun_path = "line" };
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0);

	require(connect(fd, (struct sockaddr *)&address, sizeof address) == 0, "no line");
	printf("open %d\n", speed);
	return fd;
}

static void ignore_change(void *context UNUSED)
{
}

static void ignore_event(struct session *its UNUSED, bool urgent UNUSED)
{
}

static void copy_report(void *context UNUSED, struct panel_report *copy)
{
	*copy = report;
}

static void run_command(void)
{
	struct span input = { line, strlen(line) };

	session_feed(&session, &input, *now);
	printf("reply %zu\n", evbuffer_get_length(session.output));
	while (evbuffer_get_length(session.output))
		fwrite(line, 1, (size_t)evbuffer_remove(session.output, line, sizeof line), stdout);
	session_count_buffers(&session);
}

/* As the pacer does. Returns when the picture next changes by itself. */
static int64_t make_frame(struct hub *hub)
{
	static struct canvas canvas;
	int64_t next = hub_make_frame(hub, *now, &canvas);

	if (memcmp(&canvas, &worker.canvas, sizeof canvas) != 0) {
		worker.canvas = canvas;
		worker.has_new_canvas = true;
	}
	return next;
}

static void run(struct hub *hub)
{
	for (;;) {
		int64_t next_frame = make_frame(hub);
		struct pollfd device = worker_poll_fd(&worker);

		poll(&device, 1, 0);
		worker_run(&worker, device.revents);
		worker_report(&worker, &report);
		device = worker_poll_fd(&worker);

		int64_t deadline = MIN(next_frame, worker_deadline(&worker));
		hand_over("idle", poll(&device, 1, 0) ? *now : deadline, device.events);
		if (strcmp(line, "stop\n") == 0)
			return;
		if (*line != '\n')
			run_command();
	}
}

int main(int argc, char **argv)
{
	static const struct sources sources = { .path = "config" };
	struct hub_owner owner = { commands_run_line, ignore_change, copy_report, NULL, NULL };
	struct warnings warnings = { 0 };
	struct error error;

	require(argc == 2 && chdir(argv[1]) == 0, "usage: stepper FOLDER");
	now = mmap(NULL, sizeof *now, PROT_READ, MAP_SHARED, open("clock", O_RDONLY), 0);
	require(now != MAP_FAILED, "no clock");
	log_configure(LEVEL_NOTICE, false, false);
	require(load_settings(&sources, &settings, &profile, &warnings, &error), error.text);
	warnings_log(&warnings);

	struct hub *hub = hub_create(&settings, &profile, owner, *now, &error);
	require(hub && session_init(&session, hub, true, ignore_event), "out of memory");
	require(keypad_init(&keypad, settings.keypad.repeat_delay * MILLISECOND,
			    settings.keypad.repeat_interval * MILLISECOND, &error),
		error.text);

	struct panel_setup setup = { .ask_size = backends[settings.panel.backend]->ask_size,
				     .open = backends[settings.panel.backend]->open,
				     .options = settings_backend_options(&settings),
				     .profile = &profile };
	if (profile.usual_keys && settings.keypad.enabled)
		setup.keypad = &keypad;
	worker_init(&worker, &setup);
	worker.repair_interval = settings.panel.repair * MILLISECOND;
	run(hub);

	hub_say_goodbye(hub, *now);
	make_frame(hub);
	worker_run_last(&worker);
	worker_finish(&worker);
	session_finish(&session);
	hub_destroy(hub);
	return EXIT_SUCCESS;
}
