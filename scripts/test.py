"""Runs the tests, after installing what they need. Arguments go to pytest."""

import os
import sys

from environment import ROOT, become, prepare

prepare("[dev]")
os.chdir(ROOT)
become("pytest", "--quiet", "--numprocesses=2", "--dist=worksteal", *sys.argv[1:])
