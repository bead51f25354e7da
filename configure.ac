AC_PREREQ([2.69])
AC_INIT([lcdmux], [0.2.0])
AC_CONFIG_SRCDIR([daemon/main.c])
AC_CONFIG_AUX_DIR([.build-aux])
AM_INIT_AUTOMAKE([foreign nostdinc subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_AWK
AC_PROG_SED
AC_SYS_LARGEFILE
PKG_PROG_PKG_CONFIG

PKG_CHECK_MODULES([EVENT], [libevent_core >= 2.1 libevent_extra >= 2.1])
PKG_CHECK_MODULES([INIH], [inih])
PKG_CHECK_MODULES([JSON], [json-c >= 0.15])
PKG_CHECK_MODULES([UTF8PROC], [libutf8proc >= 2.2])
AC_CHECK_DECL([GPIO_V2_GET_LINE_IOCTL], [],
	[AC_MSG_ERROR([the headers of Linux 5.10 or later are needed])], [#include <linux/gpio.h>])

AC_SEARCH_LIBS([timer_create], [rt])
AC_SEARCH_LIBS([dlsym], [dl])

# musl leaves this header to a package of its own.
AC_CHECK_DECL([TAILQ_FOREACH_REVERSE], [],
	[AC_MSG_ERROR([sys/queue.h is needed; on Alpine, install bsd-compat-headers])],
	[#include <sys/queue.h>])

AC_ARG_WITH([systemd],
	[AS_HELP_STRING([--without-systemd], [do not use libsystemd (default: use it if found)])],
	[], [with_systemd=check])
have_systemd=no
AS_IF([test "$with_systemd" != no],
	[PKG_CHECK_MODULES([SYSTEMD], [libsystemd],
		[have_systemd=yes
		 AC_DEFINE([HAVE_SYSTEMD], [1], [Whether libsystemd is used.])],
		[AS_IF([test "$with_systemd" = yes], [AC_MSG_ERROR([libsystemd was not found])])])])
AM_CONDITIONAL([HAVE_SYSTEMD], [test "$have_systemd" = yes])

AC_ARG_WITH([systemdsystemunitdir],
	[AS_HELP_STRING([--with-systemdsystemunitdir=DIR], [for units (PREFIX/lib/systemd/system)])],
	[], [with_systemdsystemunitdir='${prefix}/lib/systemd/system'])
AC_SUBST([unitdir], [$with_systemdsystemunitdir])
AC_ARG_WITH([udevrulesdir],
	[AS_HELP_STRING([--with-udevrulesdir=DIR], [for udev rules (PREFIX/lib/udev/rules.d)])],
	[], [with_udevrulesdir='${prefix}/lib/udev/rules.d'])
AC_SUBST([udevrulesdir], [$with_udevrulesdir])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make warnings errors])])
WARNINGS="-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla"
AS_IF([test "$enable_werror" = yes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

# Only "make check" needs these two, and it says so if they are missing.
PKG_CHECK_MODULES([CMOCKA], [cmocka], [have_cmocka=yes], [have_cmocka=no])
AM_CONDITIONAL([HAVE_CMOCKA], [test "$have_cmocka" = yes])
AC_ARG_VAR([PYTHON], [a Python 3 that has pytest, for the system tests])
AC_MSG_CHECKING([for a Python with pytest])
for candidate in "$PYTHON" /usr/bin/python3 python3; do
	PYTHON=$candidate
	"$PYTHON" -c 'import pytest' 2>/dev/null && break
done
AC_MSG_RESULT([$PYTHON])

# All objects depend on this file, which is written only when its contents change.
AC_CONFIG_COMMANDS([configured-with],
	[choices="$ac_cs_config libsystemd=$have_systemd"
	 test "$(cat configured-with 2>/dev/null)" = "$choices" ||
		printf '%s\n' "$choices" >configured-with],
	[have_systemd=$have_systemd])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
