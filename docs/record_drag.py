"""Record the README's animation from the real app: python -m docs.record_drag"""

import io
from pathlib import Path

import numpy as np
from PIL import Image

from tests.browser.actions import centre, handle, pixel
from tests.browser.driver import chromium, server, settle

STEP, PAUSE = 70, 1300


def record(page) -> list[tuple[Image.Image, int]]:
    frames = []

    def keep(milliseconds: int) -> None:
        image = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
        frames.append((image.resize((960, 540), Image.Resampling.LANCZOS), milliseconds))

    page.mouse.move(*centre(handle(page, "Root 1")))
    keep(PAUSE)
    page.mouse.down()
    for start, end in [(1.25, 1.9), (1.9, 0.85), (0.85, 1)]:
        for z in np.linspace(start, end, 4 + int(16 * abs(end - start))):
            page.mouse.move(*pixel(page, z))
            keep(STEP)
        keep(PAUSE // 2)
    page.mouse.up()
    settle(page)
    keep(2 * PAUSE)
    return frames


if __name__ == "__main__":
    with server() as (url, _), chromium() as browser:
        tab = browser.new_page(viewport={"width": 1280, "height": 720})
        tab.goto(url)
        settle(tab)
        images, durations = zip(*record(tab), strict=True)
    # One palette for all frames lets each store only what has changed.
    sample = Image.fromarray(np.vstack([*images[::6], images[-1]]))
    palette = sample.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=1)
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image in images)
    target = Path(__file__).with_name("drag.gif")
    first.save(target, save_all=True, append_images=rest, duration=durations, loop=0)
