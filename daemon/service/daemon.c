#include "daemon/service/daemon.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/backend/backend.h"
#include "daemon/config/reload.h"
#include "daemon/input/keyboard.h"
#include "daemon/server/command/commands.h"
#include "daemon/server/control_socket.h"
#include "daemon/server/key_names.h"
#include "daemon/server/listener.h"
#include "daemon/server/messages/message_store.h"
#include "daemon/server/view/page.h"
#include "daemon/server/view/terminal.h"
#include "daemon/service/pacer.h"
#include "daemon/service/process.h"
#include "daemon/service/supervision.h"
#include "daemon/service/systemd.h"

static const int handled_signals[] = { SIGHUP, SIGINT, SIGTERM };

struct daemon {
	const struct flags *flags;
	struct settings *settings;
	const struct profile *profile;
	struct event_base *base;
	struct event *signals[COUNT(handled_signals)];
	char control_path[CONTROL_PATH_MAX]; /* "" unless we made it */
	struct pid_file pid_file;
	struct listeners listeners;
	struct connections connections;
	struct hub *hub;
	struct message_store store;
	struct panel *panel;
	struct pacer pacer;
	struct monitor monitor;
	struct terminal *terminal;
	struct page *page;
	struct keyboard keyboard;
	struct panel_keys panel_keys;
	struct buttons buttons;
	struct evdev evdev;
	struct supervision supervision;
};

static void on_hub_changed(void *context)
{
	struct daemon *daemon = context;

	pacer_request_frame(&daemon->pacer);
	page_scene_changed(daemon->page);
}

static void report_panel(void *context, struct panel_report *report)
{
	panel_report(((struct daemon *)context)->panel, report);
}

static bool evict_ungreeted(void *context, const char *reason)
{
	struct daemon *daemon = context;

	return connection_evict(&daemon->connections.ungreeted, reason);
}

static void press(void *context, const char *key)
{
	struct daemon *daemon = context;
	struct error error;

	if (!key_names_check(daemon->settings, daemon->hub->scene, key, &error))
		log_notice("%s", error.text);
	hub_press(daemon->hub, key, clock_now());
}

static void get_status(void *context, struct status *status)
{
	struct daemon *daemon = context;

	hub_choose_screen(daemon->hub, clock_now());
	hub_status(daemon->hub, status);
}

static void configure_log(const struct server_options *options, bool starting)
{
	bool to_syslog = options->syslog == AUTOMATIC_ON;

	if (options->syslog == AUTOMATIC)
		to_syslog = !options->foreground;
	log_configure(options->log_level, to_syslog, starting);
}

static void reload(struct daemon *daemon)
{
	struct warnings warnings = { 0 };
	struct settings wanted;
	struct profile profile;
	struct error error;

	systemd_notify("RELOADING=1");
	if (load_settings(&daemon->flags->sources, &wanted, &profile, &warnings, &error)) {
		warnings_log(&warnings);
		reload_settings(daemon->settings, &wanted);
		configure_log(&daemon->settings->server, false);
		panel_set_repair_interval(daemon->panel, daemon->settings->panel.repair);
		hub_configure(daemon->hub, clock_now());
		log_notice("the settings have been reloaded");
	} else {
		log_error("%s; the running settings stay as they are", error.text);
	}
	supervision_ready(&daemon->supervision);
}

static void on_signal(evutil_socket_t number, short what UNUSED, void *context)
{
	struct daemon *daemon = context;

	if (number == SIGHUP)
		reload(daemon);
	else
		event_base_loopbreak(daemon->base);
}

static bool make_loop(struct daemon *daemon, struct error *error)
{
	struct event_config *config = event_config_new();

	/* On the coarse clock a timer can fire early by ours, and need a second wake-up. */
	if (config) {
		event_config_set_flag(config, EVENT_BASE_FLAG_PRECISE_TIMER |
						      EVENT_BASE_FLAG_NO_CACHE_TIME);
		daemon->base = event_base_new_with_config(config);
		event_config_free(config);
	}
	if (!daemon->base)
		return fail(error, "cannot set up the event loop");
	for (int i = 0; i < COUNT(handled_signals); i++) {
		daemon->signals[i] =
			evsignal_new(daemon->base, handled_signals[i], on_signal, daemon);
		if (!daemon->signals[i] || event_add(daemon->signals[i], NULL) < 0)
			return fail(error, "cannot set up the event loop");
	}
	signal(SIGPIPE, SIG_IGN);
	return true;
}

static bool open_control_socket(struct daemon *daemon, struct error *error)
{
	const char *setting = daemon->settings->server.control_socket;
	bool is_default = strcasecmp(setting, "auto") == 0;
	char path[CONTROL_PATH_MAX];

	if (!*setting || setting_parse_bool(setting) == 0)
		return true;
	snprintf(path, sizeof path, "%s", setting);
	if (is_default)
		control_path_default(path);
	int fd = control_socket_open(path, is_default, error);
	if (fd >= 0) {
		memcpy(daemon->control_path, path, sizeof path);
		message_store_open(&daemon->store, path, daemon->settings->server.user);
		return listeners_add(&daemon->listeners, fd, true, error);
	}
	error_set(error, "cannot make the control socket %s: %s", path, error->text);
	if (is_default)
		log_warning("%s; the daemon is going on without it", error->text);
	return is_default;
}

static bool open_sockets(struct daemon *daemon, int inherited, struct error *error)
{
	for (int i = 0; i < inherited; i++)
		if (!listeners_add(&daemon->listeners, SYSTEMD_FIRST_SOCKET + i, false, error))
			return false;
	if (inherited)
		log_info("systemd has passed the sockets to the daemon, so server.listen is not "
			 "used");
	else if (!listeners_bind(&daemon->listeners, daemon->settings->server.listen, error))
		return false;
	return open_control_socket(daemon, error);
}

/* By default, a daemon that has detached has one beside its control socket. */
static bool write_pid_file(struct daemon *daemon, struct error *error)
{
	const struct server_options *options = &daemon->settings->server;
	char path[CONTROL_PATH_MAX + 8];

	if (!*options->pid_file || setting_parse_bool(options->pid_file) == 0)
		return true;
	if (strcasecmp(options->pid_file, "auto") != 0)
		return process_write_pid_file(&daemon->pid_file, options->pid_file, error);
	if (options->foreground || !*daemon->control_path)
		return true;
	snprintf(path, sizeof path, "%s.pid", daemon->control_path);
	if (!process_write_pid_file(&daemon->pid_file, path, error))
		log_warning("%s; the daemon is going on without it", error->text);
	return true;
}

static bool open_devices(struct daemon *daemon, struct error *error)
{
	const struct settings *settings = daemon->settings;
	struct key_sink keys = { press, daemon };
	struct panel_setup setup = { .ask_size = backends[settings->panel.backend]->ask_size,
				     .open = backends[settings->panel.backend]->open,
				     .options = settings_backend_options(settings),
				     .profile = daemon->profile,
				     .repair = settings->panel.repair };

	if (!panel_keys_init(&daemon->panel_keys, daemon->base, &settings->keypad,
			     daemon->profile->usual_keys, keys, error))
		return false;
	setup.keypad = panel_keys_keypad(&daemon->panel_keys);
	daemon->panel = panel_create(&setup, error);
	if (!daemon->panel)
		return false;
	hub_fit_panel(daemon->hub);
	if (!monitor_init(&daemon->monitor, daemon->base, daemon->panel, error))
		return false;
	if (!buttons_init(&daemon->buttons, daemon->base, &settings->buttons, keys, error))
		return false;
	return evdev_init(&daemon->evdev, daemon->base, &settings->evdev, keys, error);
}

static bool open_views(struct daemon *daemon, struct error *error)
{
	const struct settings *settings = daemon->settings;
	enum terminal_view view = settings->terminal.view;
	bool by_default = settings_is_emulated(settings) && !process_output_is_a_log();

	if (settings->web.port) {
		struct page_owner owner = { settings, get_status, press, daemon };

		daemon->page = page_create(daemon->base, owner, &daemon->monitor, error);
		if (!daemon->page)
			return false;
	}
	if (!settings->server.foreground || view == VIEW_OFF || (view == VIEW_AUTO && !by_default))
		return true;
	daemon->terminal =
		terminal_create(daemon->base, &daemon->monitor, view == VIEW_TEXT, error);
	if (isatty(STDOUT_FILENO))
		keyboard_init(&daemon->keyboard, daemon->base, (struct key_sink){ press, daemon });
	return daemon->terminal;
}

static bool drop_privileges(struct daemon *daemon, struct error *error)
{
	const struct settings *settings = daemon->settings;
	struct panel_report report;

	panel_report(daemon->panel, &report);
	const struct device_need needs[] = {
		{ report.device, backends[settings->panel.backend]->group },
		{ NULL, *settings->buttons.key ? gpio_backend.group : NULL },
		{ *settings->evdev.device == '/' ? settings->evdev.device : NULL,
		  *settings->evdev.device ? "input" : NULL },
	};
	return process_become(settings->server.user, needs, COUNT(needs), error);
}

static bool create_hub(struct daemon *daemon, struct error *error)
{
	struct hub_owner owner = { .run_line = commands_run_line,
				   .changed = on_hub_changed,
				   .report = report_panel,
				   .evict = evict_ungreeted,
				   .context = daemon };

	daemon->hub = hub_create(daemon->settings, daemon->profile, owner, clock_now(), error);
	connections_init(&daemon->connections, daemon->base, daemon->hub, &daemon->monitor);
	return daemon->hub != NULL;
}

/* All that may need root comes before privileges are dropped, and all that clients touch after. */
static bool start(struct daemon *daemon, int inherited_sockets, struct error *error)
{
	if (!make_loop(daemon, error))
		return false;
	if (!open_sockets(daemon, inherited_sockets, error))
		return false;
	if (!write_pid_file(daemon, error))
		return false;
	if (!create_hub(daemon, error))
		return false;
	if (!open_devices(daemon, error))
		return false;
	if (!open_views(daemon, error))
		return false;
	if (!drop_privileges(daemon, error))
		return false;

	message_store_start(&daemon->store, &daemon->hub->messages);
	if (!pacer_init(&daemon->pacer, daemon->base, daemon->hub, daemon->panel,
			daemon->flags->test_pattern, error))
		return false;
	if (!panel_start(daemon->panel, error))
		return false;
	if (!listeners_start(&daemon->listeners, &daemon->connections, error))
		return false;
	return supervision_init(&daemon->supervision, daemon->base, daemon->hub, daemon->panel,
				error);
}

/* It copes with a start that got only part of the way. */
static void stop(struct daemon *daemon)
{
	pacer_finish(&daemon->pacer);
	if (daemon->panel && !panel_stop(daemon->panel))
		log_warning("the panel did not take the goodbye screen in time");
	supervision_finish(&daemon->supervision);
	/* A program that still runs leaves no message: it may move on while we are away. */
	message_store_close(&daemon->store);
	connections_finish(&daemon->connections);
	listeners_finish(&daemon->listeners);
	if (*daemon->control_path == '/')
		unlink(daemon->control_path);
	page_destroy(daemon->page);
	keyboard_finish(&daemon->keyboard);
	terminal_destroy(daemon->terminal);
	evdev_finish(&daemon->evdev);
	buttons_finish(&daemon->buttons);
	monitor_finish(&daemon->monitor);
	panel_destroy(daemon->panel);
	panel_keys_finish(&daemon->panel_keys);
	hub_destroy(daemon->hub);
	process_remove_pid_file(&daemon->pid_file);
	for (int i = 0; i < COUNT(handled_signals); i++)
		events_free(daemon->signals[i]);
	if (daemon->base)
		event_base_free(daemon->base);
}

bool daemon_run(const struct flags *flags, struct settings *settings, const struct profile *profile,
		struct warnings *warnings, struct error *error)
{
	static struct daemon daemon; /* a panel thread that is stuck outlasts this call */
	int inherited_sockets = systemd_sockets(); /* which a fork would disown */

	daemon = (struct daemon){ .flags = flags, .settings = settings, .profile = profile };
	configure_log(&settings->server, true);
	warnings_log(warnings);
	if (!settings->server.foreground && !process_detach(error))
		return false;
	process_raise_file_limit();
	listeners_init(&daemon.listeners);
	bool started = start(&daemon, inherited_sockets, error);
	if (started) {
		configure_log(&settings->server, false);
		process_ready();
		log_info("the daemon is serving a %dx%d panel with the backend %s",
			 daemon.hub->scene->width, daemon.hub->scene->height,
			 settings_backend_name(settings));
		event_base_dispatch(daemon.base);
		systemd_notify("STOPPING=1");
		pacer_say_goodbye(&daemon.pacer);
	}
	stop(&daemon);
	return started;
}
