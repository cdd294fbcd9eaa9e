"""Draws our SVG and PDF files with librsvg and Poppler, which share no code with their writers."""

import io
import subprocess

import matplotlib.image

DOTS_PER_INCH = 144


def _output(*command, given=None):
    done = subprocess.run(list(map(str, command)), input=given, capture_output=True, check=True)
    assert b"Error" not in done.stderr
    return done.stdout


def _pixels(png):
    return 255 * matplotlib.image.imread(io.BytesIO(png))[..., :3]


def svg_pixels(content):
    return _pixels(_output("rsvg-convert", "-d", DOTS_PER_INCH, "-p", DOTS_PER_INCH, given=content))


def pdf_pixels_and_text(path):
    pixels = _pixels(_output("pdftoppm", "-png", "-r", DOTS_PER_INCH, path))
    return pixels, _output("pdftotext", "-raw", path, "-").decode()
