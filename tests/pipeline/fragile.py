"""`stowline`, but the service dies by SIGKILL on a booking whose id starts with "kills-NAME".

No known booking crashes the real search, and the pipeline must survive one that does.
"""

import importlib
import os
import signal
import sys
import time

from stowline.cli import main

_WORK = {
    "selection": ("Selector", "select"),
    "loading": ("BeamLoading", "load"),
}


def _make_fragile(service):
    kind, method = _WORK[service]
    logic = getattr(importlib.import_module(f"stowline.{service}"), kind)
    work = getattr(logic, method)

    def fragile(self, request, *rest):
        if request.booking.id.startswith(f"kills-{service}"):
            # gRPC sends the word that work began in its own time, and an instant death can beat it.
            time.sleep(0.1)
            os.kill(os.getpid(), signal.SIGKILL)
        return work(self, request, *rest)

    setattr(logic, method, fragile)


if __name__ == "__main__":
    if sys.argv[2] in _WORK:
        _make_fragile(sys.argv[2])
    main()
