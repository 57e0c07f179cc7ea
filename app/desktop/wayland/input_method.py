"""Handing text to the focused field whole, as an input method does."""

from __future__ import annotations

import time

from app.desktop.wayland.wire import Compositor

_MANAGER = "zwp_input_method_manager_v2"
_GET_INPUT_METHOD, _COMMIT_STRING, _COMMIT = 0, 0, 3  # requests
_ACTIVATE, _DEACTIVATE, _DONE, _UNAVAILABLE = 0, 1, 5, 6  # events
LOOKS, _REST_S = 10, 0.05  # how often to look for a field, and how far apart
_MOST_CHARACTERS = 900  # a message holds 4,000 bytes


def commit(text: str) -> bool:
    """False, with nothing sent, if the program takes no such text or the user has an input method."""
    with Compositor() as compositor:
        if not compositor.offers(_MANAGER):
            return False
        method = compositor.create(compositor.bind(_MANAGER), _GET_INPUT_METHOD, compositor.bind("wl_seat"))
        said: list[int] = []

        def listen() -> None:
            said.extend(event.opcode for event in compositor.sync() if event.sender == method)

        for _ in range(LOOKS):
            listen()
            if _UNAVAILABLE in said:
                return False
            if [opcode for opcode in said if opcode in (_ACTIVATE, _DEACTIVATE)][-1:] == [_ACTIVATE]:
                break
            time.sleep(_REST_S)
        else:
            return False
        for start in range(0, len(text), _MOST_CHARACTERS):
            time.sleep(_REST_S)  # for the program to take what came before
            listen()
            compositor.request(method, _COMMIT_STRING, text[start : start + _MOST_CHARACTERS])
            compositor.request(method, _COMMIT, said.count(_DONE))
            listen()
        time.sleep(_REST_S)
    return True
