noinst_LIBRARIES += common/libcommon.a
common_libcommon_a_SOURCES = \
	common/backpack_address.h \
	common/clock.c common/clock.h \
	common/control_path.c common/control_path.h \
	common/dial.c common/dial.h \
	common/error.c common/error.h \
	common/ini/document.c common/ini/document.h \
	common/ini/spelling.c common/ini/spelling.h \
	common/ini/text_file.c common/ini/text_file.h \
	common/init_system.h \
	common/macros.h \
	common/paging.c common/paging.h \
	common/printable.c common/printable.h \
	common/tty.c common/tty.h \
	common/words.c common/words.h
