AM_CPPFLAGS = -I$(builddir) -I$(srcdir) -D_GNU_SOURCE -DSYSCONFDIR='"$(sysconfdir)"' \
	-DCOMMAND_FOLDER='"$(bindir)"' -DLIBRARY_FOLDER='"$(pkglibdir)"' \
	$(EVENT_CFLAGS) $(INIH_CFLAGS) $(JSON_CFLAGS) $(UTF8PROC_CFLAGS) \
	$(SYSTEMD_CFLAGS) $(CMOCKA_CFLAGS)
AM_CFLAGS = -std=c11 -pthread $(WARNINGS)
AM_LDFLAGS = -Wl,--as-needed
ARFLAGS = cr

noinst_LIBRARIES =
BUILT_SOURCES =
CLEANFILES = $(BUILT_SOURCES)
EXTRA_DIST = LICENSE bootstrap debian/changelog debian/control debian/copyright \
	debian/lcdmux.lintian-overrides debian/lcdmux.postinst debian/lcdmux.prerm \
	debian/python3-lcdmux.install debian/rules debian/source/format

include common/local.mk
include protocol/local.mk
include daemon/local.mk
include clients/local.mk
include etc/local.mk
include systemd/local.mk
include docs/local.mk
include tests/local.mk

# The programs hold the folders and options that configure was given.
objects = $(patsubst %.c,%.$(OBJEXT),$(filter %.c,$(SOURCES)))
$(objects) $(preload_DATA): configured-with
DISTCLEANFILES = configured-with
