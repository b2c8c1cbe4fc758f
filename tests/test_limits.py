"""Past a limit the refusal is clear, and needs little memory. The benchmark times these."""

import re
import subprocess
import sys

import pytest

from tests.support.excesses import EXCESSES

CAPPED = """
import resource
resource.setrlimit(resource.RLIMIT_DATA, (500 << 20, 500 << 20))
from stepsolver.cli import main
main()
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
@pytest.mark.parametrize("name", EXCESSES)
def test_the_refusal(name, tmp_path, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")  # each thread reserves its own buffer
    arguments, cause = EXCESSES[name]
    command = [sys.executable, "-c", CAPPED, *arguments]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", cwd=tmp_path)
    assert result.returncode == 2 and re.search(cause, result.stderr), result.stderr[-300:]
    assert len(result.stderr) < 500 and not list(tmp_path.iterdir())
