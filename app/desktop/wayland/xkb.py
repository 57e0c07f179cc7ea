"""What keys give, by libxkbcommon: the library that compositors and their programs ask."""

from __future__ import annotations

import ctypes
import weakref
from collections.abc import Iterable
from ctypes import c_char_p, c_uint32, c_void_p
from functools import cache

from app.commands.errors import ActionError
from app.desktop.c_functions import declare
from app.desktop.key_names import KEYS, XKB_OFFSET

_TEXT_FORMAT, _DOWN, _NO_INCLUDES = 1, 1, 1
_SIGNATURES = {  # the result, then the arguments
    "xkb_context_new": (c_void_p, c_uint32),
    "xkb_context_unref": (None, c_void_p),
    "xkb_keymap_new_from_string": (c_void_p, c_void_p, c_char_p, c_uint32, c_uint32),
    "xkb_keymap_num_layouts": (c_uint32, c_void_p),
    "xkb_keymap_num_levels_for_key": (c_uint32, c_void_p, c_uint32, c_uint32),
    "xkb_keymap_key_get_syms_by_level": (c_uint32, c_void_p, c_uint32, c_uint32, c_uint32, c_void_p),
    "xkb_keymap_unref": (None, c_void_p),
    "xkb_keysym_from_name": (c_uint32, c_char_p, c_uint32),
    "xkb_keysym_to_utf32": (c_uint32, c_uint32),
    "xkb_state_key_get_one_sym": (c_uint32, c_void_p, c_uint32),
    "xkb_state_new": (c_void_p, c_void_p),
    "xkb_state_unref": (None, c_void_p),
    "xkb_state_update_key": (c_uint32, c_void_p, c_uint32, c_uint32),
    "xkb_state_update_mask": (c_uint32, c_void_p, *[c_uint32] * 6),
    "xkb_utf32_to_keysym": (c_uint32, c_uint32),
}
_NUM_LOCK_MASK = 16


def keysym(key: str) -> int:
    """Of a key as a `Chord` names it."""
    if key in KEYS:
        return _library().xkb_keysym_from_name(KEYS[key].keysym.encode(), 0)
    return _library().xkb_utf32_to_keysym(ord(key))


def usual(symbol: int) -> int:
    """One keysym for a character that has two: its old one, and its Unicode one."""
    is_unicode = symbol >> 24 == 1
    return _library().xkb_utf32_to_keysym(_library().xkb_keysym_to_utf32(symbol)) if is_unicode else symbol


class Keymap:
    def __init__(self, text: bytes) -> None:
        library = _library()
        context = library.xkb_context_new(_NO_INCLUDES)
        self._keymap = library.xkb_keymap_new_from_string(context, text, _TEXT_FORMAT, 0)
        library.xkb_context_unref(context)
        if not self._keymap:
            raise ActionError(
                "The desktop's keyboard layout cannot be read. Choose it again in the settings."
            )
        weakref.finalize(self, library.xkb_keymap_unref, self._keymap)
        self.layouts = range(library.xkb_keymap_num_layouts(self._keymap))

    def given(self, codes: Iterable[int], layout: int, down: Iterable[int], num_lock: bool) -> list[int]:
        """The keysym that each key gives while those others are down."""
        library = _library()
        state = library.xkb_state_new(self._keymap)
        library.xkb_state_update_mask(state, 0, 0, _NUM_LOCK_MASK * num_lock, 0, 0, layout)
        for code in down:
            library.xkb_state_update_key(state, code + XKB_OFFSET, _DOWN)
        symbols = [library.xkb_state_key_get_one_sym(state, code + XKB_OFFSET) for code in codes]
        library.xkb_state_unref(state)
        return symbols

    def levels(self, code: int, layout: int) -> list[int]:
        """The keysyms that are written on a key."""
        library, found = _library(), ctypes.POINTER(c_uint32)()
        key = (self._keymap, code + XKB_OFFSET, layout)
        return [
            found[0] if library.xkb_keymap_key_get_syms_by_level(*key, level, ctypes.byref(found)) else 0
            for level in range(library.xkb_keymap_num_levels_for_key(*key))
        ]


@cache
def _library() -> ctypes.CDLL:
    try:
        library = ctypes.CDLL("libxkbcommon.so.0")
        declare(library, _SIGNATURES)
    except (OSError, AttributeError) as error:
        raise ActionError("Keys on Wayland need libxkbcommon 1.0 or later. Install libxkbcommon0.") from error
    return library
