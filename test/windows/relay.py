"""Runs a program under Wine, and passes its streams on. Node for Windows cannot use pipes that Linux has made."""

import json
import os
import subprocess
import sys
from threading import Thread


def pump(source, target):
    while chunk := os.read(source, 65536):
        while chunk:
            chunk = chunk[os.write(target, chunk) :]


def pump_input(child):
    pump(0, child.stdin.fileno())
    child.stdin.close()


def main():
    launch = json.loads(sys.argv[1])
    child = subprocess.Popen(
        launch["words"],
        cwd=launch["cwd"],
        env={**os.environ, **launch["env"]},
        stdin=subprocess.PIPE if launch["hasInput"] else subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    )
    if child.stdin:
        Thread(target=pump_input, args=[child], daemon=True).start()
    errors = Thread(target=pump, args=[child.stderr.fileno(), 2])
    errors.start()
    pump(child.stdout.fileno(), 1)
    errors.join()
    # Our own status cannot carry it: under Wine, a process that is exiting now and then ends by a signal.
    os.write(2, f"[status {child.wait()}]".encode())


main()
