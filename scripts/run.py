"""Runs the takeapart command from this checkout, after installing what it needs."""

import sys

from environment import become, prepare

prepare()
become("takeapart", *sys.argv[1:])
