"""A chord that no other window gets.

X gives the whole keyboard to whoever has grabbed a key, for as long as that is down. It is handed back at
once, so that what commands type still reaches the focused program.
"""

from __future__ import annotations

import os
import select
from collections.abc import Collection
from contextlib import suppress

from Xlib import X, error

from app.commands.chord import Chord
from app.commands.errors import ActionError
from app.desktop.key_names import KEYS, US_CHARACTERS, XKB_OFFSET
from app.desktop.shortcut import RELEASE_POLL_S, Shortcut, taken, written
from app.desktop.x11.keymap import read_keymap
from app.desktop.x11.layout import Layout, Stroke
from app.desktop.x11.server import Server, answering

# For a key that the layouts lack: Ctrl+T in Russian, or a pedal's F13.
_USUAL_CODES = {key: code for code, key in US_CHARACTERS.items()} | {key: KEYS[key].code for key in KEYS}


class Grab(Shortcut):
    def __init__(self, chord: Chord) -> None:
        self._chord, self.trigger = chord, written(chord)
        self._held: Collection[str] = ()
        self._down = self._outdated = False
        self._code = self._mask = self._locks = self._held_mask = 0
        self._grabbed: set[tuple[int, int]] = set()
        with answering():
            self._server = Server(os.environ.get("DISPLAY", ""))
            try:
                self._find_key()
                self._grab()
            except ActionError:
                self.close()
                raise

    def is_down(self, wait_s: float, held: Collection[str]) -> bool:
        with answering():
            display, was_down = self._server.display, self._down
            if not display.pending_events():
                select.select([display], [], [], RELEASE_POLL_S if was_down else wait_s)
            pressed = self._take_events()
            # Auto-repeat makes up releases, so the keyboard itself is asked.
            self._down = pressed or (was_down and self._code in self._server.keys_down())
            self._outdated |= held != self._held
            if self._outdated and not self._down:
                self._held, self._outdated = held, False
                self._find_key()
                self._grab()
            elif self._down != was_down:
                self._grab()
        return self._down

    def close(self) -> None:
        with suppress(ActionError), answering():
            self._server.root.ungrab_key(X.AnyKey, X.AnyModifier)
            self._server.display.sync()  # so that the key is free on return
            self._server.display.close()

    def _take_events(self) -> bool:
        display, pressed = self._server.display, False
        for _ in range(display.pending_events()):
            event = display.next_event()
            self._outdated |= event.type == X.MappingNotify
            if event.type == X.KeyPress and event.detail == self._code:
                pressed = True
                display.ungrab_keyboard(X.CurrentTime)
                display.flush()
        return pressed

    def _find_key(self) -> None:
        key = self._chord.key
        with read_keymap(self._server.name) as keymap:
            layout = Layout(keymap, self._server.state().group, ())
            layout.check_modifiers(self._chord.modifiers, layout.group)
            if not (stroke := layout.stroke(key)):
                if key not in _USUAL_CODES:
                    raise ActionError(f"No key gives “{key}” in this keyboard layout. Choose another key.")
                stroke = Stroke(_USUAL_CODES[key] + XKB_OFFSET, layout.group)
            self._code = stroke.code
            self._mask = _mask_of(layout, [*self._chord.modifiers, *stroke.modifiers])
            self._locks = X.LockMask | _mask_of(layout, ["num_lock", "scroll_lock"])
            self._held_mask = _mask_of(layout, self._held)

    def _grab(self) -> None:
        """While the key is down, its repeats are caught even if a modifier has come up or been lifted.

        Each repeat takes the keyboard again, so other keys are then made to wait their turn. Not so for the
        first press: a suspended Wordwarp would freeze the keyboard.
        """
        root, refusal = self._server.root, error.CatchError(error.BadAccess)
        needed = {self._mask | locks for locks in _subsets(self._locks)}
        wished = {mask | self._held_mask for mask in needed}
        if self._down:
            wished = _subsets(self._mask | self._locks | self._held_mask | X.ShiftMask | X.ControlMask)
        mode = X.GrabModeSync if self._down else X.GrabModeAsync
        grabs = {(self._code, mask) for mask in needed | wished}
        for code, mask in self._grabbed - grabs:
            root.ungrab_key(code, mask)
        for code, mask in grabs:
            failed = refusal if mask in needed else error.CatchError(error.BadAccess)
            root.grab_key(code, mask, False, X.GrabModeAsync, mode, onerror=failed)
        self._grabbed = grabs
        self._server.display.sync()
        if refusal.get_error():
            raise taken(self._chord)


def _mask_of(layout: Layout, names: Collection[str]) -> int:
    return sum({modifier.mask for name in names if (modifier := layout.modifier(name, layout.group))})


def _subsets(mask: int) -> set[int]:
    return {each & mask for each in range(0x100)}
