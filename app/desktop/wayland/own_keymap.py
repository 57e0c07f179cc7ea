"""The keymap of a virtual keyboard: a US one, with room for any other character.

Chromium, games and remote desktops go by a key's position, so a character is only ever put where a
keyboard has characters. X11 programs look a key up late, so it stays there until the room runs out.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable

from app.commands.errors import ActionError
from app.desktop.key_names import KEYS, US_CHARACTERS, XKB_OFFSET
from app.desktop.wayland import xkb
from app.desktop.wayland.fingers import Place, Stroke

# AltGr has the place that XKB keeps for it, since the right Alt has its usual one.
SHIFT, THIRD_LEVEL = Place(KEYS["shift"].code, is_modifier=True), Place(84, is_modifier=True)
MASKS = {THIRD_LEVEL.code: 128} | {
    KEYS[side + name].code: mask
    for name, mask in {"shift": 1, "ctrl": 4, "alt": 8, "super": 64}.items()
    for side in ("", "right_")
}
_MODIFIER_NAMES = {1: "Shift", 4: "Control", 8: "Mod1", 64: "Mod4", 128: "Mod5"}
_LEVELS = [(), (SHIFT,), (THIRD_LEVEL,), (SHIFT, THIRD_LEVEL)]
_LAYOUTS = range(4)  # all that X11 allows
_SHIFTED = dict(zip("1234567890-=[];'`\\,./", '!@#$%^&*()_+{}:"~|<>?', strict=True))
_US: dict[str, Stroke] = {key: (Place(code),) for code, key in US_CHARACTERS.items()}
_US |= {_SHIFTED.get(key, key.upper()): (SHIFT, *stroke) for key, stroke in _US.items()}
_CHARACTER_CODES = sorted(US_CHARACTERS)
_CODES = {name: key.code for name, key in KEYS.items()} | {"altgr": THIRD_LEVEL.code}
# Names that share a key, such as the keypad's 1 and End, take a layout each.
_NAMES_AT = {code: [name for name in _CODES if _CODES[name] == code] for code in _CODES.values()}
_FIXED = _US | {
    name: (Place(code, code in MASKS, _NAMES_AT[code].index(name)),) for name, code in _CODES.items()
}
_FIXED[" "] = _FIXED["space"]
_ROOM = [
    stroke
    for layout in _LAYOUTS
    for modifiers in _LEVELS
    for code in _CHARACTER_CODES
    if (stroke := (*modifiers, Place(code, layout=layout))) not in _US.values()
]
# Keys that a US keyboard lacks. On any other, a program could take Ctrl+É for the Ctrl+Q beneath it.
_CHORD_ROOM: list[Stroke] = [(Place(86),), (Place(89),), (Place(124),)]


class OwnKeymap:
    def __init__(self) -> None:
        self._for_text: dict[str, Stroke] = {}
        self._for_chords: dict[str, Stroke] = {}

    def for_text(self, keys: Iterable[str]) -> list[Stroke]:
        """Strokes for as many of the first keys as there is room for."""
        strokes = []
        for key in keys:
            if key not in _FIXED and key not in self._for_text:
                if len(self._for_text) == len(_ROOM):
                    break
                self._for_text[key] = _ROOM[len(self._for_text)]
            strokes.append(_FIXED.get(key) or self._for_text[key])
        return strokes

    def make_room(self) -> None:
        self._for_text.clear()

    def for_chord(self, key: str, held: Collection[str]) -> Stroke:
        if key in _FIXED:
            return _FIXED[key]
        lent = self._for_chords
        if key not in lent:
            unused = [stroke for stroke in _CHORD_ROOM if stroke not in lent.values()]
            idle = [other for other in lent if other not in held]
            if not unused and not idle:
                raise ActionError(f"“{key}” cannot be pressed while {', '.join(lent)} are held. Release one.")
            lent[key] = unused[0] if unused else lent.pop(idle[0])
        return lent[key]

    def text(self) -> str:
        """In XKB's own format."""
        keys = {code: _plain(*(KEYS[name].keysym for name in names)) for code, names in _NAMES_AT.items()}
        keys[KEYS["tab"].code] = "[Tab, ISO_Left_Tab]"
        keys |= {key.code: _plain(hex(xkb.keysym(name))) for name, (key,) in self._for_chords.items()}
        symbols = {stroke: f"U{ord(each):04X}" for each, stroke in (_US | self._for_text).items()}
        for code in _CHARACTER_CODES:
            layouts = (
                ", ".join(
                    symbols.get((*modifiers, Place(code, layout=layout)), "NoSymbol") for modifiers in _LEVELS
                )
                for layout in range(1 + max((each[-1].layout for each in self._for_text.values()), default=0))
            )
            keys[code] = 'type = "FOUR_LEVEL", ' + ", ".join(f"[{layout}]" for layout in layouts)
        return "\n".join(
            [
                'xkb_keymap { xkb_keycodes "wordwarp" { minimum = 8; maximum = 255;',
                *(f"<K{code}> = {code + XKB_OFFSET};" for code in keys),
                '}; xkb_types "wordwarp" { include "complete" };',
                'xkb_compatibility "wordwarp" { include "complete" };',
                'xkb_symbols "wordwarp" {',
                *(f"key <K{code}> {{ {description} }};" for code, description in keys.items()),
                *(f"modifier_map {_MODIFIER_NAMES[mask]} {{ <K{code}> }};" for code, mask in MASKS.items()),
                "}; };",
            ]
        )


def _plain(*keysyms: str) -> str:
    # Xwayland would keep a lock of its own, and then change all that is typed.
    no_lock = ", actions[Group1] = [NoAction()]" if keysyms[0].endswith("_Lock") else ""
    return 'type = "ONE_LEVEL", ' + ", ".join(f"[{keysym}]" for keysym in keysyms) + no_lock
