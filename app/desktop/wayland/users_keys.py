"""Which keys give a symbol on the user's own keymap, which is the only one that the portal can use."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from app.commands.chord import MODIFIERS
from app.commands.errors import ActionError
from app.desktop.key_names import KEYS, LAYOUT_SWITCHES
from app.desktop.wayland import xkb
from app.desktop.wayland.fingers import Place, Stroke
from app.desktop.wayland.keyboard_state import State

Codes = tuple[int, ...]  # modifiers, then the key
_ALL_CODES = range(1, 256)
_CHARACTER_CODES = (*range(2, 54), 86, 89, 124)  # some programs ignore the likes of the keypad's brackets


class Plan(NamedTuple):
    strokes: list[Stroke]
    locks: list[Stroke]  # to be struck before those, and again after


class UsersKeys:
    def __init__(self, keymap: xkb.Keymap, state: State) -> None:
        self._keymap, self._state = keymap, state
        self._table = cache(self._read_table)

    def plan(self, keys: Sequence[str], *, shortcut: bool) -> Plan:
        """In a shortcut, a key that the active layout lacks is taken from another, as programs expect."""
        state, locks = self._state, []
        num_lock = bool(state.num_lock)
        if any(len(key) == 1 for key in keys) and _known(state.caps_lock, "Caps Lock"):
            locks.append(self._stroke("caps_lock", num_lock))
        for key in set(keys) & KEYS.keys():
            now, otherwise = (self._find(key, state.expected[0], lock) for lock in (num_lock, not num_lock))
            if now != otherwise and key.startswith("kp_"):
                _known(state.num_lock, "Num Lock")
                if otherwise and len(otherwise) == 1:
                    locks.append(self._stroke("num_lock", num_lock))
                    num_lock = not num_lock
        strokes = {key: self._stroke(key, num_lock, shortcut) for key in dict.fromkeys(keys)}
        return Plan([strokes[key] for key in keys], locks)

    def check_together(self, keys: Sequence[str]) -> None:
        """Many who write in two scripts switch between them with Alt+Shift or Ctrl+Shift."""
        layout = self._state.expected[0]
        codes = tuple(dict.fromkeys(code for key in keys for code in self._find(key, layout, False)))
        if any(self._given(codes[: n + 1], layout, False) in LAYOUT_SWITCHES for n in range(len(codes))):
            raise ActionError(
                f"{'+'.join(keys)} would switch your keyboard layout. Choose other keys for one of the two."
            )

    def _stroke(self, key: str, num_lock: bool, shortcut: bool = False) -> Stroke:
        found = {layout: self._find(key, layout, num_lock) for layout in self._keymap.layouts}
        if shortcut and len(key) == 1:
            elsewhere = next((codes for codes in found.values() if codes), ())
            found = {layout: codes or self._if_foreign(elsewhere, layout) for layout, codes in found.items()}
        expected, possible = self._state.expected, self._state.possible
        if not all(found[layout] for layout in expected):
            raise _refusal(key, unsure=any(found[layout] for layout in expected))

        def is_right(codes: Codes, layout: int) -> bool:
            given = xkb.usual(self._given(codes, layout, num_lock))
            return codes == found[layout] or given == xkb.keysym(key)

        *modifiers, code = codes = found[expected[0]]
        if all(is_right(codes, layout) for layout in possible):
            return (*(Place(each, is_modifier=True) for each in modifiers), Place(code, key in MODIFIERS))
        # Only mutter knows the layout for sure. Given a keysym it looks for the key, and sends it or nothing.
        keysym = self._given(codes, expected[0], num_lock)
        picks = {layout: self._picked_by_mutter(keysym, layout) for layout in possible}
        if all(is_right(pick, layout) if pick else layout not in expected for layout, pick in picks.items()):
            return (Place(code, key in MODIFIERS, keysym=keysym),)
        raise _refusal(key, unsure=True)

    def _find(self, key: str, layout: int, num_lock: bool) -> Codes:
        ways = self._table(layout, num_lock).get(xkb.keysym(key), [])
        if key in KEYS:
            return min(ways, key=lambda codes: (len(codes), codes[-1] != KEYS[key].code), default=())
        return next((codes for codes in ways if codes[-1] in _CHARACTER_CODES), ())

    def _if_foreign(self, codes: Codes, layout: int) -> Codes:
        """Another layout's keys, unless they give a Latin character here, and so a different shortcut."""
        return codes if codes and not 0 < xkb.usual(self._given(codes, layout, False)) < 0x100 else ()

    def _read_table(self, layout: int, num_lock: bool) -> dict[int, list[Codes]]:
        """The ways to give each keysym, the simplest first."""
        ways: dict[int, list[Codes]] = {}
        for down in self._level_keys(layout):
            for code, keysym in zip(
                _ALL_CODES, self._keymap.given(_ALL_CODES, layout, down, num_lock), strict=True
            ):
                if keysym and code not in down:
                    ways.setdefault(xkb.usual(keysym), []).append((*down, code))
        return ways

    def _level_keys(self, layout: int) -> list[Codes]:
        plain = self._keymap.given(_ALL_CODES, layout, (), False)
        shift, third = (
            (_ALL_CODES[plain.index(keysym)],) if keysym in plain else ()
            for keysym in map(xkb.keysym, ("shift", "altgr"))
        )
        return [(), shift, third, third + shift]

    def _picked_by_mutter(self, keysym: int, layout: int) -> Codes:
        """It takes the first key that has the keysym, and past the third level it forgets the modifiers."""
        for code in _ALL_CODES:
            if keysym in (levels := self._keymap.levels(code, layout)):
                level = levels.index(keysym)
                return (*self._level_keys(layout)[level if level < 3 else 0], code)
        return ()

    def _given(self, codes: Codes, layout: int, num_lock: bool) -> int:
        return self._keymap.given(codes[-1:], layout, codes[:-1], num_lock)[0]


def _known(lock: bool | None, name: str) -> bool:
    if lock is None:
        raise ActionError(f"Nothing shows whether {name} is on. Plug in a keyboard, or use an X11 session.")
    return lock


def _refusal(key: str, *, unsure: bool) -> ActionError:
    if unsure:
        return ActionError(
            f"“{key}” might arrive as another key, since GNOME does not say for sure which layout is active. "
            "Keep only one that has it, or switch to it with IBus running and one layout for all windows."
        )
    paste = ", or paste it: run wl-copy, then press Ctrl+V" if len(key) == 1 else ""
    return ActionError(
        f"The active keyboard layout has no key for “{key}”, and this desktop can send no others. "
        f"Switch to a layout that has it{paste}."
    )
