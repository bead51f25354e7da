bin_PROGRAMS = clients/lcdmux
clients_lcdmux_LDADD = protocol/libprotocol.a common/libcommon.a $(UTF8PROC_LIBS)
clients_lcdmux_SOURCES = \
	clients/backlight.c \
	clients/clear.c \
	clients/connect.c clients/connect.h \
	clients/connection.c clients/connection.h \
	clients/escape.c clients/escape.h \
	clients/follow.c clients/follow.h \
	clients/input.c clients/input.h \
	clients/key.c \
	clients/main.c \
	clients/options.c clients/options.h \
	clients/pipe.c \
	clients/progress.c \
	clients/rows.c clients/rows.h \
	clients/show.c \
	clients/snapshot.c \
	clients/status.c \
	clients/subcommand.h \
	clients/sysinfo.c \
	clients/sysinfo/layout.c clients/sysinfo/layout.h \
	clients/sysinfo/readings.c clients/sysinfo/readings.h \
	clients/sysinfo/topics.c clients/sysinfo/topics.h \
	clients/watch.c
