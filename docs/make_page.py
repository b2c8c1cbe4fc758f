"""Make docs/page.png, the README's picture. It needs the pdf extra, and pdftoppm from Poppler."""

import subprocess
import tempfile
from pathlib import Path

import stepsolver

with tempfile.TemporaryDirectory() as folder:
    handout = Path(folder, "handout.pdf")
    stepsolver.solve("chebyshev-bilinear-02-03").save(handout)
    picture = Path(__file__).with_name("page")
    options = ["-png", "-singlefile", "-f", "2", "-l", "2", "-r", "90"]
    subprocess.run(["pdftoppm", *options, handout, picture], check=True)
