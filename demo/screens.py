"""screens.py stills|animation DIR: photographs $ORTHODU on $HOME in a pseudo-terminal. demo/pictures runs it."""

import fcntl
import os
import pty
import select
import signal
import struct
import subprocess
import sys
import termios
import time
from pathlib import Path

import pyte
from PIL import Image, ImageDraw, ImageFont, ImageGrab

WIDE, TALL = 10, 20
FONTS = [ImageFont.truetype(f"DejaVuSansMono{weight}.ttf", 16) for weight in ("", "-Bold")]
# Terminals draw block elements to the edges of the cell, and fonts do not: left, top, right, bottom.
BLOCKS = {
    "▄": [(0, 10, 9, 19)],
    "▂": [(0, 15, 9, 19)],
    "▔": [(0, 0, 9, 1)],
    "▐": [(5, 0, 9, 19)],
    "▗": [(5, 10, 9, 19)],
    "▟": [(5, 0, 9, 19), (0, 10, 9, 19)],
} | {block: [(0, 0, round(WIDE * eighths / 8) - 1, 19)] for eighths, block in enumerate("▏▎▍▌▋▊▉█", 1)}


def photograph(screen: pyte.Screen) -> Image.Image:
    image = Image.new("RGB", (screen.columns * WIDE, screen.lines * TALL))
    draw = ImageDraw.Draw(image)
    for row in range(screen.lines):
        for column in range(screen.columns):
            cell, x, y = screen.buffer[row][column], column * WIDE, row * TALL
            colors = ["#" + cell.fg.replace("default", "dee0e6"), "#" + cell.bg.replace("default", "121317")]
            ink, paper = reversed(colors) if cell.reverse else colors
            draw.rectangle((x, y, x + WIDE, y + TALL), fill=paper)
            for left, top, right, bottom in BLOCKS.get(cell.data, []):
                draw.rectangle((x + left, y + top, x + right, y + bottom), fill=ink)
            if cell.data not in BLOCKS:
                draw.text((x, y), cell.data, font=FONTS[cell.bold], fill=ink)
            if cell.underscore:
                draw.line((x, y + TALL - 1, x + WIDE, y + TALL - 1), fill=ink)
    return image


def film(flags: list[str], columns: int, rows: int, keys: str = "") -> list[Image.Image]:
    """A picture at the start, and one after each key."""
    pid, terminal = pty.fork()
    if pid == 0:
        fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))
        looks = {"TERM": "xterm", "COLORTERM": "truecolor", "LC_ALL": "C.UTF-8", "NO_COLOR": ""}
        os.execve(os.environ["ORTHODU"], ["orthodu", "--no-config", *flags], os.environ | looks)
    screen = pyte.Screen(columns, rows)
    stream, frames = pyte.ByteStream(screen), []
    for key in ["", *keys]:
        os.write(terminal, key.encode())
        while select.select([terminal], [], [], 0.5)[0]:
            stream.feed(os.read(terminal, 1 << 16))
        frames.append(photograph(screen))
    os.kill(pid, signal.SIGKILL)
    os.waitpid(pid, 0)
    return frames


def in_kitty(flags: list[str]) -> Image.Image:
    """A photograph of the real terminal, on a display of its own."""
    xvfb = ["Xvfb", "-displayfd", "1", "-screen", "0", "1600x912x24", "-nolisten", "tcp"]
    options = ["remember_window_size=no", "initial_window_width=1600", "initial_window_height=912", "font_size=12"]
    kitty = ["kitty", "--config", "NONE", *(f"--override={option}" for option in options)]
    with subprocess.Popen(xvfb, stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout
        display = ":" + server.stdout.readline().strip()
        looks = {"DISPLAY": display, "LC_ALL": "C.UTF-8", "NO_COLOR": ""}
        with subprocess.Popen([*kitty, os.environ["ORTHODU"], "--no-config", *flags], env=os.environ | looks) as window:
            last, image = None, ImageGrab.grab(xdisplay=display)
            while image != last:
                time.sleep(5)
                last, image = image, ImageGrab.grab(xdisplay=display)
            window.terminate()
        server.terminate()
    return image


def stills(pictures: Path, home: str) -> None:
    in_kitty(["--read-only", "/usr"]).save(pictures / "kitty.png", optimize=True)
    film(["-A", home], 140, 38)[0].save(pictures / "main.png")
    film(["-A", "--compare", f"{home}.json.zst", home], 140, 26)[0].save(pictures / "growth.png")
    both = Image.new("RGB", (162 * WIDE, 24 * TALL), "#121317")
    for index, layout in enumerate(["squarified", "orthoconvex"]):
        both.paste(film(["-A", "--layout", layout, f"{home}/s-shape"], 80, 24)[0], (index * 82 * WIDE, 0))
    both.save(pictures / "side-by-side.png")


def animation(pictures: Path, home: str) -> None:
    keys = "\r\r\x1b\x1bRAdyR"
    first, *rest = film([home], 100, 28, keys)
    first.save(pictures / "freeing.gif", save_all=True, append_images=rest, duration=1200, loop=0)
    first.save(pictures / "start-map.png")
    rest[keys.index("A")].save(pictures / "start-list.png")
    rest[keys.index("d")].save(pictures / "start-dialog.png")


if __name__ == "__main__":
    {"stills": stills, "animation": animation}[sys.argv[1]](Path(sys.argv[2]), os.environ["HOME"])
