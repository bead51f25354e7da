sysusersdir = $(prefix)/lib/sysusers.d
completiondir = $(datadir)/bash-completion/completions
exampledir = $(docdir)/examples

dist_udevrules_DATA = etc/60-lcdmux.rules
dist_sysusers_DATA = etc/sysusers.d/lcdmux.conf
dist_completion_DATA = etc/completions/lcdmux
dist_example_DATA = etc/examples/gpio.conf etc/examples/i2c.conf etc/examples/parport.conf
EXTRA_DIST += etc/lcdmux.conf

# A configuration that is there already, or has been edited, is the user's.
installed_conf = $(DESTDIR)$(sysconfdir)/lcdmux.conf

install-data-local:
	$(MKDIR_P) '$(DESTDIR)$(sysconfdir)' '$(DESTDIR)$(completiondir)'
	test -e '$(installed_conf)' || test -L '$(installed_conf)' || \
		$(INSTALL_DATA) $(srcdir)/etc/lcdmux.conf '$(installed_conf)'
	ln -sf lcdmux '$(DESTDIR)$(completiondir)/lcdmuxd'

uninstall-local:
	if cmp -s $(srcdir)/etc/lcdmux.conf '$(installed_conf)'; then rm '$(installed_conf)'; fi
	rm -f '$(DESTDIR)$(completiondir)/lcdmuxd'
