bin_PROGRAMS = clients/lcdmux
clients_lcdmux_SOURCES = clients/main.c
clients_lcdmux_LDADD = clients/libclients.a daemon/libdaemon.a protocol/libprotocol.a \
	common/libcommon.a $(EVENT_LIBS) $(INIH_LIBS) $(JSON_LIBS) $(UTF8PROC_LIBS)

noinst_LIBRARIES += clients/libclients.a
clients_libclients_a_SOURCES = \
	clients/backlight.c \
	clients/clear.c \
	clients/key.c \
	clients/lib/allocate.c clients/lib/allocate.h \
	clients/lib/cells.c clients/lib/cells.h \
	clients/lib/channel.c clients/lib/channel.h \
	clients/lib/escape.c clients/lib/escape.h \
	clients/lib/feed.c clients/lib/feed.h \
	clients/lib/finder.c clients/lib/finder.h \
	clients/lib/input.c clients/lib/input.h \
	clients/lib/loop.c clients/lib/loop.h \
	clients/lib/options.c clients/lib/options.h \
	clients/lib/port.c clients/lib/port.h \
	clients/lib/readings.c clients/lib/readings.h \
	clients/lib/rows.c clients/lib/rows.h \
	clients/lib/subcommand.h \
	clients/lib/uplink.c clients/lib/uplink.h \
	clients/pipe.c \
	clients/progress.c \
	clients/run.c \
	clients/run/launch.c clients/run/launch.h \
	clients/run/mirror.c clients/run/mirror.h \
	clients/run/relay.c clients/run/relay.h \
	clients/run/request.h \
	clients/run/router.c clients/run/router.h \
	clients/run/subprocess.c clients/run/subprocess.h \
	clients/run/virtual_lcd.c clients/run/virtual_lcd.h \
	clients/screens.c \
	clients/screens/actions.c clients/screens/actions.h \
	clients/screens/built_in.c clients/screens/built_in.h \
	clients/screens/child.c clients/screens/child.h \
	clients/screens/client.c clients/screens/client.h \
	clients/screens/condition.c clients/screens/condition.h \
	clients/screens/config.c clients/screens/config.h \
	clients/screens/config_file.c clients/screens/config_file.h \
	clients/screens/config_keys.c clients/screens/config_keys.h \
	clients/screens/denial.c clients/screens/denial.h \
	clients/screens/drawing.c clients/screens/drawing.h \
	clients/screens/format.c clients/screens/format.h \
	clients/screens/job.c clients/screens/job.h \
	clients/screens/keeper.c clients/screens/keeper.h \
	clients/screens/marks.c clients/screens/marks.h \
	clients/screens/number.c clients/screens/number.h \
	clients/screens/once.c clients/screens/once.h \
	clients/screens/page_layout.c clients/screens/page_layout.h \
	clients/screens/pages.c clients/screens/pages.h \
	clients/screens/painter.c clients/screens/painter.h \
	clients/screens/passage.c clients/screens/passage.h \
	clients/screens/quotes.c clients/screens/quotes.h \
	clients/screens/reference.c clients/screens/reference.h \
	clients/screens/reload.c clients/screens/reload.h \
	clients/screens/schedule.c clients/screens/schedule.h \
	clients/screens/slots.c clients/screens/slots.h \
	clients/screens/sources.c clients/screens/sources.h \
	clients/screens/template.c clients/screens/template.h \
	clients/screens/values.c clients/screens/values.h \
	clients/screens/wall_clock.c clients/screens/wall_clock.h \
	clients/show.c \
	clients/snapshot.c \
	clients/status.c \
	clients/sysinfo.c \
	clients/sysinfo/summary_layout.c clients/sysinfo/summary_layout.h \
	clients/sysinfo/topics.c clients/sysinfo/topics.h \
	clients/watch.c

# It is loaded into other people's programs, so it links only libc, and takes no sanitizer.
preloaddir = $(pkglibdir)
preload_DATA = clients/lcdmux-run.so
preload_sources = \
	clients/run/library/i2c_dev.c clients/run/library/i2c_dev.h \
	clients/run/library/libc_names.c \
	clients/run/library/parent.c clients/run/library/parent.h
EXTRA_DIST += $(preload_sources)
CLEANFILES += $(preload_DATA)

clients/lcdmux-run.so: $(preload_sources) clients/run/request.h common/backpack_address.h
	$(AM_V_CCLD)$(MKDIR_P) $(@D) && $(CC) -std=c11 -I$(srcdir) -D_GNU_SOURCE $(WARNINGS) \
		$(CPPFLAGS) $(filter-out -fsanitize% -fno-sanitize%,$(CFLAGS) $(LDFLAGS)) \
		-D_FILE_OFFSET_BITS=64 -fvisibility=hidden -shared -fPIC -Wl,--as-needed \
		-o $@ $(filter %.c,$^) $(LIBS)

# pip or the Debian package installs these.
EXTRA_DIST += pyproject.toml \
	clients/python/lcdmux/__init__.py clients/python/lcdmux/_cells.py \
	clients/python/lcdmux/_connection.py clients/python/lcdmux/_lasting.py \
	clients/python/lcdmux/_link.py clients/python/lcdmux/_missing.py \
	clients/python/lcdmux/_pacer.py clients/python/lcdmux/_panel.py \
	clients/python/lcdmux/_screen.py clients/python/lcdmux/lcddriver.py \
	clients/python/lcdmux/py.typed clients/python/lcdmux/rplcd.py
