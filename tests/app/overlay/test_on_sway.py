"""The child process, on a real sway with no Xwayland, as grim and wev see it."""

import subprocess
import time
from contextlib import closing, suppress
from pathlib import Path

import numpy as np
import pytest
from jeepney import HeaderFields, MessageType, new_error, new_method_return

from app.commands.grid import Area
from app.desktop import wayland
from app.overlay.link import Link
from app.overlay.scene import Cells, Heard, Help, Scene
from tests.pretend_portal import private_bus, serving
from tests.processes import wait_for
from tests.sway import headless_sway, witness

CONFIG = """xwayland disable
output HEADLESS-2 resolution 1200x900 position 800 0 scale 2
"""
LEFT, RIGHT = "HEADLESS-1", "HEADLESS-2"
AMBER, BLACK, PAPER = 0xFFD23F, 0x000000, 0xFCFCFD


@pytest.fixture(scope="module")
def sway():
    with headless_sway(monitors=2, config=CONFIG) as sway, pytest.MonkeyPatch.context() as patch:
        patch.delenv("DISPLAY", raising=False)
        yield sway


@pytest.fixture(scope="module")
def controls(sway):
    with closing(wayland.connect()) as controls:
        controls.type("a")  # which plugs them in
        controls.move_to(0, 0)
        yield controls


@pytest.fixture(scope="module")
def show(sway):
    scenes, troubles = [Scene()], []

    def show(**parts):
        scenes.append(Scene(theme="light", **parts))
        link.refresh()

    with closing(Link(lambda: scenes[-1], troubles.append)) as link:
        show.link = link
        yield show
    assert troubles == []


@pytest.fixture(autouse=True)
def _afresh(sway, show):
    show()
    sway.tell(f"output {RIGHT} scale 2; focus output {LEFT}")
    wait_for(lambda: not any(np.isin(pixels(each), (AMBER, PAPER)).any() for each in (LEFT, RIGHT)))


def pixels(output, scale=None):
    command = ["grim", "-t", "ppm", "-o", output, *(["-s", str(scale)] if scale else []), "-"]
    _, size, _, data = subprocess.run(command, capture_output=True, check=True).stdout.split(b"\n", 3)
    width, height = map(int, size.split())
    return np.frombuffer(data, np.uint8).reshape(height, width, 3) @ [1 << 16, 1 << 8, 1]


def runs(line):
    """The middle of each stretch of amber."""
    edges = np.flatnonzero(np.diff(np.r_[0, line == AMBER, 0]))
    return edges.reshape(-1, 2).mean(axis=1).tolist()


def test_it_takes_neither_the_focus_nor_a_click(sway, controls, show, tmp_path):
    later, screen = time.time() + 600, Area(0, 0, 800, 600)
    heard, help_ = Heard("down", "Pressed down", True, later), Help([("下", "Press down")], 0, later)
    with witness(tmp_path) as window:
        window.forget()
        show(heard=heard, help=help_, grid=Cells(screen, screen), mode="spelling")
        wait_for(lambda: (pixels(LEFT) == AMBER).any())
        seen, points = pixels(LEFT), [(400, 546), (400, 482), (400, 256), (266, 100)]
        assert [seen[y, x] for x, y in points] == [PAPER, PAPER, PAPER, AMBER]  # mode, heard, help, a line
        for point in points:
            controls.move_to(*point)
            controls.button("left", down=True)
            controls.button("left", down=False)
        controls.type("z")
        wait_for(lambda: len(window.key_events()) == 2)
        assert sum("(pressed)" in each for each in window.pointer("button")) == len(points)
        assert window.key_events()[0].text == "z"
        assert "leave" not in window.said()


@pytest.mark.parametrize(
    ("output", "screen", "scale"),
    [
        (LEFT, Area(0, 0, 800, 600), 1),
        (RIGHT, Area(800, 0, 600, 450), 2),
        (RIGHT, Area(800, 0, 800, 600), 1.5),
    ],
)
def test_the_grid_is_sharp_and_lies_where_the_pointer_goes(
    sway, controls, show, tmp_path, output, screen, scale
):
    sway.tell(f"output {output} scale {scale}; focus output {output}")
    area = Area(screen.x + 60, 30, 420, 360)
    with witness(tmp_path) as window:
        show(grid=Cells(screen, area))
        wait_for(lambda: (pixels(output, scale) == AMBER).any())
        seen = pixels(output, scale)
        controls.move_to(*area.cell(1).centre)
        controls.move_to(*area.cell(6).centre)
        wait_for(lambda: any("410.0" in each for each in window.pointer("motion")))
        x, y = (float(each) for each in window.pointer("motion")[-1].split(":")[1].split(","))
    across, down = runs(seen[round(y * scale)]), runs(seen[:, round(x * scale)])
    assert across == pytest.approx([scale * each for each in (60, 200, 340, 480)], abs=0.5)
    assert down == pytest.approx([scale * each for each in (30, 150, 270, 390)], abs=0.5)
    assert (np.mean(across[2:]), np.mean(down[1:3])) == pytest.approx((x * scale, y * scale), abs=0.5)
    if scale == 2:  # an enlarged picture would have its pixels in blocks, or its edges blurred
        assert seen[420, 396:404].tolist() == [BLACK] * 2 + [AMBER] * 4 + [BLACK] * 2
        number = seen[60:110, 120:170]
        assert (number[::2] != number[1::2]).any()


def test_the_status_follows_the_focus_and_what_was_heard_goes_by_itself(sway, show):
    show(mode="spelling")
    wait_for(lambda: (pixels(LEFT) == PAPER).any())
    sway.tell(f"focus output {RIGHT}")
    show(heard=Heard("down", "", None, time.time() + 1.5))
    wait_for(lambda: (pixels(RIGHT) == PAPER).any())
    assert not (pixels(LEFT) == PAPER).any()
    wait_for(lambda: len(np.unique(pixels(RIGHT)[600:])) == 1)  # beneath the pointer


def test_what_stays_follows_a_change_of_scale(sway, show):
    sway.tell(f"focus output {RIGHT}")
    show(mode="spelling")
    wait_for(lambda: pixels(RIGHT, 2)[792, 600] == PAPER)  # 54 above the foot, at the middle
    sway.tell(f"output {RIGHT} scale 1")
    wait_for(lambda: pixels(RIGHT, 1)[846, 600] == PAPER)


def test_the_child_loads_neither_the_library_nor_numpy(show):
    show(paused=True)
    wait_for(lambda: (pixels(LEFT) == PAPER).any())
    assert "numpy" not in Path(f"/proc/{show.link._child.pid}/maps").read_text()


def test_the_desktops_dark_theme_is_followed(sway, tmp_path):
    settings = {"org.freedesktop.appearance": {"color-scheme": ("u", 1)}}

    def is_dark():
        with suppress(TimeoutError):
            while (call := portal.receive(timeout=0.05)).header.message_type == MessageType.method_call:
                if call.header.fields[HeaderFields.member] == "ReadAll":
                    portal.send(new_method_return(call, "a{sa{sv}}", (settings,)))
                else:
                    portal.send(new_error(call, "org.freedesktop.DBus.Error.UnknownMethod"))
        return (pixels(LEFT) == 0x26272B).sum() > 1000

    with (
        private_bus(tmp_path),
        serving("org.freedesktop.portal.Desktop") as portal,
        closing(Link(lambda: Scene(paused=True), print)) as link,
    ):
        link.refresh()
        wait_for(is_dark)
