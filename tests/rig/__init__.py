"""Starts the real daemon, or Debian's LCDd, and reads the glass."""
