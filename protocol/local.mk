noinst_LIBRARIES += protocol/libprotocol.a
protocol_libprotocol_a_SOURCES = \
	protocol/clock.c protocol/clock.h \
	protocol/command.c protocol/command.h \
	protocol/common.h \
	protocol/control_path.c protocol/control_path.h \
	protocol/error.c protocol/error.h \
	protocol/framer.c protocol/framer.h \
	protocol/printable.c protocol/printable.h \
	protocol/reply.c protocol/reply.h \
	protocol/tokens.c protocol/tokens.h \
	protocol/tty.c protocol/tty.h \
	protocol/words.c protocol/words.h
