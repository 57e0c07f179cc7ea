"""The connection to the X server, with the requests that python-xlib lacks."""

from __future__ import annotations

import os
import struct
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from Xlib import X, xauth
from Xlib.display import Display
from Xlib.error import ConnectionClosedError, DisplayError
from Xlib.ext import ge, xinput
from Xlib.protocol import rq

from app.commands.errors import ActionError

NO_KEY = 8  # the lowest key code, which no keyboard has
_CORE_KEYBOARD = 0x100
_DEVICE_KEY_RELEASE = 2  # among XInput's events
_ENABLED_CONTROLS = 1 << 31

# python-xlib remarks on an empty authority file on standard output, in the middle of our JSON.
vars(xauth)["print"] = lambda *_: None


class State(NamedTuple):
    """Modifiers are masks. A group is one of the keyboard's layouts, counted from 0."""

    latched: int
    locked: int
    group: int
    latched_group: int = 0


def _request(minor: int, *fields: Any, reply: tuple[Any, ...] = ()) -> Any:
    layout = {"_request": rq.Struct(rq.Card8("opcode"), rq.Opcode(minor), rq.RequestLength(), *fields)}
    if reply:
        head = (rq.ReplyCode(), rq.Pad(1), rq.Card16("sequence_number"), rq.ReplyLength())
        layout["_reply"] = rq.Struct(*head, *reply)
    return type("Request", (rq.ReplyRequest if reply else rq.Request,), layout)


_DEVICE = rq.Card16("device", _CORE_KEYBOARD)
_UseExtension = _request(0, rq.Card16("major"), rq.Card16("minor"), reply=(rq.Pad(24),))
_GetState = _request(
    4, _DEVICE, rq.Pad(2),
    reply=(
        rq.Pad(2), rq.Card8("latched"), rq.Card8("locked"), rq.Pad(1), rq.Card8("group"), rq.Pad(2),
        rq.Int16("latched_group"), rq.Pad(14),
    ),
)  # fmt: skip
_LatchLockState = _request(
    5, _DEVICE, rq.Card8("which_locks"), rq.Card8("locked"), rq.Bool("lock_group"), rq.Card8("group"),
    rq.Card8("which_latches"), rq.Card8("latched"), rq.Pad(1), rq.Bool("latch_group"), rq.Int16("group_step"),
)  # fmt: skip
_GetControls = _request(6, _DEVICE, rq.Pad(2), reply=(rq.Pad(48), rq.Card32("enabled"), rq.Pad(32)))
_SetControls = _request(
    7, _DEVICE, rq.Pad(18), rq.Card32("which"), rq.Card32("enabled"), rq.Card32("change"), rq.Pad(64)
)
_FakeDeviceInput = _request(2, rq.Card8("kind"), rq.Card8("code"), rq.Pad(29), rq.Card8("device"))  # XTEST's


class Server:
    def __init__(self, name: str) -> None:
        self.name = name
        self.display = Display(name)
        self.root = self.display.screen().root
        self._releases: Counter[int] = Counter()  # those heard, less those sent from here
        for extension in ("XTEST", "XKEYBOARD", "XInputExtension"):
            if not self.display.query_extension(extension):
                self.display.close()
                raise ActionError(f"Keys cannot be sent: turn on the X server's {extension} extension.")
        self._xkb = {
            "display": self.display.display,
            "opcode": self.display.query_extension("XKEYBOARD").major_opcode,
        }
        _UseExtension(**self._xkb, major=1, minor=0)
        xinput.XIQueryVersion(  # from 2.1, keys are reported even while a menu has grabbed the keyboard
            display=self.display.display,
            opcode=self.display.display.get_extension_major(xinput.extname),
            major_version=2,
            minor_version=1,
        )

    @contextmanager
    def xtest_keyboard(self) -> Iterator[None]:
        """Each keyboard has a map of its own, and the one last used counts. Make that XTEST's."""
        before = self.state()
        masters = self.display.xinput_query_device(xinput.AllMasterDevices).devices
        users = next(
            part.sourceid for each in masters for part in each.classes if part.type == xinput.KeyClass
        )
        self.key_up(NO_KEY)
        self.lock(before.locked, before.group)  # which wraps round if this map has fewer groups
        lacks_group = self.state().group != before.group
        try:
            yield
        finally:
            if lacks_group:  # the user's layout can be chosen again only with their keyboard in use
                _FakeDeviceInput(
                    display=self.display.display,
                    opcode=self.display.query_extension("XTEST").major_opcode,
                    kind=self.display.query_extension(xinput.extname).first_event + _DEVICE_KEY_RELEASE,
                    code=NO_KEY,
                    device=users,
                )
                self.lock(self.state().locked, before.group)

    def key_down(self, code: int) -> None:
        # The test keyboard may count as down a key that the user has since let go, and would drop the press.
        self.key_up(code)
        self.display.xtest_fake_input(X.KeyPress, code)

    def key_up(self, code: int) -> None:
        self._releases[code] -= 1
        self.display.xtest_fake_input(X.KeyRelease, code)

    def keys_down(self) -> list[int]:
        bits = int.from_bytes(bytes(self.display.query_keymap()), "little")
        return [code for code in range(256) if bits >> code & 1]

    def watch_releases(self, on: bool) -> None:
        self.root.xinput_select_events([(xinput.AllMasterDevices, xinput.RawKeyReleaseMask if on else 0)])
        list(self.events())
        self._releases.clear()

    def released_by_others(self) -> set[int]:
        """Since the watch began. A release is reported even if the key was already up."""
        for event in self.events():
            if event.type == ge.GenericEventCode and event.evtype == xinput.RawKeyRelease:
                self._releases[struct.unpack_from("=HII", event.data)[2]] += 1
        return set(+self._releases)

    def events(self) -> Iterator[Any]:
        """All that the requests so far have caused."""
        self.display.sync()
        while self.display.pending_events():
            yield self.display.next_event()

    def state(self) -> State:
        reply = _GetState(**self._xkb)
        return State(reply.latched, reply.locked, reply.group, reply.latched_group)

    def lock(self, locked: int, group: int) -> None:
        _LatchLockState(
            **self._xkb, which_locks=0xFF, locked=locked, lock_group=True, group=group,
            which_latches=0, latched=0, latch_group=False, group_step=0,
        )  # fmt: skip

    def latch(self, latched: int, group_step: int) -> None:
        _LatchLockState(
            **self._xkb, which_locks=0, locked=0, lock_group=False, group=0,
            which_latches=0xFF, latched=latched, latch_group=bool(group_step), group_step=group_step,
        )  # fmt: skip

    def controls(self) -> int:
        """Which of XKB's switches, such as sticky keys, are on."""
        return _GetControls(**self._xkb).enabled

    def switch_controls(self, which: int, on: bool) -> None:
        if which:
            _SetControls(**self._xkb, which=which, enabled=which * on, change=_ENABLED_CONTROLS)


@contextmanager
def answering() -> Iterator[None]:
    """Raises `ActionError` for a display that cannot be reached, or is lost."""
    try:
        yield
    except (DisplayError, ConnectionClosedError, OSError) as failure:
        raise ActionError(f"The display {os.environ.get('DISPLAY')} does not answer.") from failure
