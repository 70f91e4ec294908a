import os
import subprocess
import sys

import pytest


@pytest.fixture
def python(tmp_path):
    """Run a program in a new process, in `tmp_path` and with a kernel cache of its own."""

    def run(program, cache="cache", **environment):
        settings = {"NUMBA_CACHE_DIR": str(tmp_path / cache), "NUMBA_DISABLE_JIT": "0"}
        done = subprocess.run(
            [sys.executable, "-B", "-c", program],
            env=os.environ | settings | environment,
            cwd=tmp_path,
            text=True,
            capture_output=True,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.split(), done.stderr.splitlines()

    return run
