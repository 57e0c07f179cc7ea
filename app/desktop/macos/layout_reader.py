"""A program that prints what each key gives: in the active layout, and then in the Latin one.

macOS ends a process that asks this off its main thread, and that thread is busy listening or drawing.
A process of its own has a main thread to spare, and sees the layout of this moment.
"""

import ctypes
import json
from ctypes import byref, c_uint16, c_uint32, c_ulong, c_void_p

_SOURCES = ("TISCopyCurrentKeyboardLayoutInputSource", "TISCopyCurrentASCIICapableKeyboardLayoutInputSource")
_LEVELS = {"": 0, "super": 1, "shift": 2, "alt": 8, "alt shift": 10}  # Carbon's modifier bits, less a byte
_KEY_DOWN, _NO_DEAD_KEYS = 0, 1


def layouts() -> list[dict[str, list[str]]]:
    carbon = ctypes.CDLL("/System/Library/Frameworks/Carbon.framework/Carbon")
    core = ctypes.CDLL("/System/Library/Frameworks/CoreFoundation.framework/CoreFoundation")
    for function in (*(getattr(carbon, name) for name in _SOURCES), carbon.TISGetInputSourceProperty):
        function.restype = c_void_p
    core.CFDataGetBytePtr.restype, carbon.LMGetKbdType.restype = c_void_p, ctypes.c_uint8
    table_property = c_void_p.in_dll(carbon, "kTISPropertyUnicodeKeyLayoutData")

    def letter(table: c_void_p, code: int, modifiers: int) -> str:
        text, length = (c_uint16 * 4)(), c_ulong()
        carbon.UCKeyTranslate(
            table, code, _KEY_DOWN, modifiers, carbon.LMGetKbdType(), _NO_DEAD_KEYS, byref(c_uint32()),
            c_ulong(len(text)), byref(length), text,
        )  # fmt: skip
        return bytes(text)[: 2 * length.value].decode("utf-16-le", "replace")

    found = []
    for name in _SOURCES:
        source = getattr(carbon, name)()
        if data := source and carbon.TISGetInputSourceProperty(c_void_p(source), table_property):
            table = c_void_p(core.CFDataGetBytePtr(c_void_p(data)))
            found.append(
                {level: [letter(table, code, bits) for code in range(128)] for level, bits in _LEVELS.items()}
            )
    return found


if __name__ == "__main__":
    print(json.dumps(layouts()))
