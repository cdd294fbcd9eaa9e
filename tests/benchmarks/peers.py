"""Other people's programs, installed from PyPI into an environment of their own."""

import subprocess
import venv
from pathlib import Path

HOME = Path(__file__).resolve().parents[2] / "build" / "peers"
PICASSO = "picassosr==0.11.3"


def run_with(packages, script, folder):
    """Runs one of the scripts beside this one, in that folder."""
    python = HOME / "bin" / "python"
    if not python.exists():
        venv.create(HOME, with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", *packages], check=True)
    path = Path(__file__).resolve().with_name(script)
    subprocess.run([python, path], cwd=folder, check=True, stdout=subprocess.DEVNULL)
