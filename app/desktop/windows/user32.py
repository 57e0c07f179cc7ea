"""The calls into Windows."""

from __future__ import annotations

import ctypes
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from ctypes import c_int16, c_int32, c_size_t, c_uint16, c_uint32, c_void_p
from typing import Any

from app.commands.errors import ActionError
from app.desktop.c_functions import declare
from app.desktop.windows.keys import Key

EXTENDED, KEY_UP, UNICODE = 1, 2, 4
_SM_SWAPBUTTON = 23
_PER_MONITOR_AWARE = -3


class _Mouse(ctypes.Structure):
    _fields_ = (
        ("dx", c_int32), ("dy", c_int32), ("data", c_int32), ("flags", c_uint32), ("time", c_uint32),
        ("extra", c_size_t),
    )  # fmt: skip


class _Keyboard(ctypes.Structure):
    _fields_ = (
        ("code", c_uint16), ("scan", c_uint16), ("flags", c_uint32), ("time", c_uint32), ("extra", c_size_t),
    )  # fmt: skip


class _Either(ctypes.Union):
    _fields_ = (("mouse", _Mouse), ("keyboard", _Keyboard))


class Input(ctypes.Structure):
    _anonymous_ = ("either",)
    _fields_ = (("is_key", c_uint32), ("either", _Either))


def mouse_input(flags: int, data: int = 0) -> Input:
    return Input(0, _Either(mouse=_Mouse(data=data, flags=flags)))


def key_input(code: int, scan: int, flags: int) -> Input:
    return Input(1, _Either(keyboard=_Keyboard(code, scan, flags)))


_SIGNATURES = {  # the result, then the arguments
    "SendInput": (c_uint32, c_uint32, c_void_p, c_int32),
    "GetForegroundWindow": (c_void_p,),
    "GetWindowThreadProcessId": (c_uint32, c_void_p, c_void_p),
    "GetKeyboardLayout": (c_void_p, c_uint32),
    "VkKeyScanExW": (c_int16, c_uint16, c_void_p),
    "MapVirtualKeyExW": (c_uint32, c_uint32, c_uint32, c_void_p),
    "GetAsyncKeyState": (c_int16, c_int32),
    "GetKeyState": (c_int16, c_int32),
    "OpenInputDesktop": (c_void_p, c_uint32, c_int32, c_uint32),
    "CloseDesktop": (c_int32, c_void_p),
    "SetThreadDpiAwarenessContext": (c_void_p, c_void_p),
}
LOCKED_OUT = "Windows takes no keys just now. Unlock the screen, or close the administrator's prompt."


def load(name: str) -> Any:
    return getattr(ctypes, "WinDLL")(name)  # noqa: B009


class User32:
    def __init__(self, library: Any = None) -> None:
        self.dll = library or load("user32")
        declare(self.dll, _SIGNATURES)

    def send(self, inputs: Sequence[Input]) -> None:
        array = (Input * len(inputs))(*inputs)
        if inputs and self.dll.SendInput(len(array), array, ctypes.sizeof(Input)) != len(array):
            raise ActionError(LOCKED_OUT)

    def key(self, key: Key, *, down: bool) -> Input:
        """With the scan code, which is what games and remote desktops read."""
        scan = self.dll.MapVirtualKeyExW(key.code, 0, self._layout())
        return key_input(key.code, scan, EXTENDED * key.extended | KEY_UP * (not down))

    def scan(self, letter: str) -> int:
        return self.dll.VkKeyScanExW(ord(letter), self._layout())

    def is_down(self, key: Key) -> bool:
        return bool(self.dll.GetAsyncKeyState(key.code) & 0x8000)

    def is_locked(self, key: Key) -> bool:
        return bool(self.dll.GetKeyState(key.code) & 1)

    def buttons_swapped(self) -> bool:
        return bool(self.dll.GetSystemMetrics(_SM_SWAPBUTTON))

    def takes_input(self) -> bool:
        desktop = self.dll.OpenInputDesktop(0, False, 1)  # with the right only to read it
        return bool(desktop and self.dll.CloseDesktop(desktop))

    def pointer(self) -> tuple[int, int]:
        point = (c_int32 * 2)()
        with self.real_pixels():
            if not self.dll.GetCursorPos(point):
                raise ActionError(LOCKED_OUT)
        return point[0], point[1]

    def place_pointer(self, x: int, y: int) -> None:
        with self.real_pixels():
            if not self.dll.SetCursorPos(x, y):
                raise ActionError(LOCKED_OUT)

    def _layout(self) -> int:
        """That of the window with the focus: each thread has its own."""
        thread = self.dll.GetWindowThreadProcessId(self.dll.GetForegroundWindow(), None)
        return self.dll.GetKeyboardLayout(thread)

    @contextmanager
    def real_pixels(self) -> Iterator[None]:
        before = self.dll.SetThreadDpiAwarenessContext(_PER_MONITOR_AWARE)
        try:
            yield
        finally:
            self.dll.SetThreadDpiAwarenessContext(before)
