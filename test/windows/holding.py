"""Holds a file open, as a virus scanner does, while a command runs: holding.py FILE SIGN COMMAND...

It lets go soon after a file that matches the pattern SIGN has appeared, from which the command is to replace it.
"""

import subprocess
import sys
import time
from glob import glob

held, sign, *command = sys.argv[1:]
with open(held):
    child = subprocess.Popen(command)
    while child.poll() is None and not glob(sign):
        time.sleep(0.01)
    time.sleep(0.3)
sys.exit(child.wait())
