"""An X server of the tests' own, with a keyboard for the user and xev as the witness."""

import ctypes
import os
import re
import subprocess
from contextlib import ExitStack
from typing import NamedTuple

from Xlib import X
from Xlib.display import Display

from tests.processes import wait_for, x_server

CORE_KEYBOARD = 0x100
END = 10  # a button that no command has


class Event(NamedTuple):
    kind: str
    name: str  # the keysym, or the button's number
    code: int
    text: str
    state: int
    ms: int
    place: tuple[int, int]


class Desk(ExitStack):
    def __init__(self, folder):
        super().__init__()
        self.name = self.enter_context(x_server())
        self.environment = os.environ | {"DISPLAY": self.name, "LC_ALL": "C.UTF-8"}
        self.display = Display(self.name)
        self.callback(self.display.close)
        self._log, self._read = folder / "xev.log", 0
        command = ["stdbuf", "-oL", "xev", "-geometry", "640x480", "-event", "keyboard", "-event", "button"]
        log = self.enter_context(self._log.open("w"))
        self.xev = self.enter_context(subprocess.Popen(command, stdout=log, env=self.environment))
        self.callback(self.xev.kill)
        self.focus("Event.Tester")
        self.sh("xdotool key 50")

        self._x11, self._xtst = ctypes.CDLL("libX11.so.6"), ctypes.CDLL("libXtst.so.6")
        xi = ctypes.CDLL("libXi.so.6")
        self._x11.XOpenDisplay.restype = xi.XOpenDevice.restype = ctypes.c_void_p
        self._xlib = ctypes.c_void_p(self._x11.XOpenDisplay(self.name.encode()))
        self.callback(self._x11.XCloseDisplay, self._xlib)
        devices = self.display.xinput_query_device(0).devices
        [self.keyboard_id] = [device.deviceid for device in devices if device.name == "Xvfb keyboard"]
        self._keyboard = ctypes.c_void_p(xi.XOpenDevice(self._xlib, self.keyboard_id))

    def sh(self, command):
        subprocess.run(command.split(), env=self.environment, check=True, timeout=30)

    def focus(self, title):
        """Once that window shows. xdotool's own wait looks only twice a second."""
        command = f"xdotool search --onlyvisible --name {title} windowfocus --sync".split()
        wait_for(lambda: subprocess.run(command, env=self.environment, timeout=30).returncode == 0)

    def xkb(self, function, *arguments):
        getattr(self._x11, function)(self._xlib, CORE_KEYBOARD, *arguments)
        self._x11.XSync(self._xlib, 0)

    def layout(self, layouts, group=0):
        subprocess.run(["setxkbmap", "-option", "", *layouts.split()], env=self.environment, check=True)
        self.xkb("XkbLockGroup", group)

    def finger(self, code, down):
        """On the server's own keyboard, which is not the one that XTEST types on."""
        self._xtst.XTestFakeDeviceKeyEvent(self._xlib, self._keyboard, code, down, None, 0, ctypes.c_ulong(0))
        self._x11.XSync(self._xlib, 0)

    def tap(self, code):
        self.finger(code, True)
        self.finger(code, False)

    def state(self):
        """The modifiers and the group in force, and the keys that are down."""
        bits = self.display.query_keymap()
        down = [code for code in range(256) if bits[code // 8] >> code % 8 & 1]
        return self.display.screen().root.query_pointer().mask, down

    def keymap(self):
        return [tuple(row[:4]) for row in self.display.get_keyboard_mapping(8, 248)]

    def events(self):
        """All since the last look. A click of its own tells when xev has caught up."""
        for kind in (X.ButtonPress, X.ButtonRelease):
            self.display.xtest_fake_input(kind, END)
        self.display.sync()
        end = re.compile(rf"ButtonRelease event[^\n]*\n[^\n]*\n[^\n]*button {END},")
        wait_for(lambda: end.search(self._log.read_text(errors="replace"), self._read))
        log = self._log.read_text(errors="replace")
        new, self._read = log[self._read :], len(log)
        events = [_event(block) for block in new.split("\n\n") if re.match(r"\s*(Key|Button)[PR]", block)]
        return events[:-2]

    def typed(self):
        return "".join(event.text for event in self.events() if event.kind == "KeyPress")

    def pressed(self):
        return [event.name for event in self.events() if event.kind == "KeyPress"]


def _event(block):
    kind, ms, x, y, state = re.search(
        r"(\w+) event.*?time (\d+).*?root:\((\d+),(\d+)\).*?state (\w+)", block, re.S
    ).groups()
    key = re.search(r"keycode (\d+) \(keysym \w+, (\w+)\)", block)
    name, code = (key[2], int(key[1])) if key else (re.search(r"button (\d+)", block)[1], 0)
    text = re.search(r"XLookupString gives [1-9] bytes: \(([0-9a-f ]+)\)", block)
    letters = bytes.fromhex(text[1]).decode() if text else ""
    return Event(kind, name, code, letters, int(state, 16), int(ms), (int(x), int(y)))
