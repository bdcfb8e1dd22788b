"""`make figures`: the README's gallery, as the commands themselves draw it."""

from __future__ import annotations

import subprocess

from PIL import Image

from benchmarks.pages import ROOT
from benchmarks.timing import GASRAD

FOLDER = ROOT / "docs" / "gallery"
# Each example, and the command whose plot stands for it.
PLOTS = {
    "walking-beam-furnace": "zones",
    "vertical-heater": "zones",
    "billet-furnace": "zones",
    "crude-heater": "recovery",
    "batch-forge": "heating",
    "pilot-kiln": "heating",
}
# In pixels.
_LARGEST = (720, 560)


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    for name, command in PLOTS.items():
        case = ROOT / "cases" / f"{name}.yaml"
        plot = FOLDER / f"{name}.png"
        subprocess.run([GASRAD, command, case, "--quiet", "--plot", plot], check=True)
        with Image.open(plot) as drawn:
            picture = drawn.convert("RGB")
        picture.thumbnail(_LARGEST, Image.Resampling.LANCZOS)
        picture.quantize(dither=Image.Dither.NONE).save(plot, optimize=True)


if __name__ == "__main__":
    main()
