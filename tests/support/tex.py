"""Compiling LaTeX. Without pdflatex these tests are skipped, but never in CI."""

import os
import re
import shutil
import subprocess

import pytest

needs_pdflatex = pytest.mark.skipif(
    not shutil.which("pdflatex") and not os.environ.get("CI"), reason="pdflatex is not installed"
)


def overfull_lines(source):
    """Compile a file where it lies, and return TeX's complaints about lines that stick out."""
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", source.name]
    run = subprocess.run(command, cwd=source.parent, capture_output=True, check=False)
    log = source.with_suffix(".log").read_text(errors="replace")
    assert run.returncode == 0, log[-1500:]
    return re.findall(r"Overfull .*", log)
