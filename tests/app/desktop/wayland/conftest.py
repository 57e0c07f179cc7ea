import ctypes
import itertools
import tempfile
import time

import pytest

from app.desktop.wayland.wire import Compositor
from tests.processes import wait_for
from tests.sway import headless_sway, witness

# The second monitor shows 400 by 300 of the desktop's pixels, left of the first and lower down.
SECOND_MONITOR = "output HEADLESS-2 resolution 800x600 scale 2 position -400 100\n"
UNUSED, LAST = 241, 240  # keys that type nothing


class UsersKeyboard:
    """Stands for the one on the desk. As in a compositor, libxkbcommon follows its modifiers and locks."""

    def __init__(self):
        self._xkb = xkb = ctypes.CDLL("libxkbcommon.so.0")
        for name in ("context_new", "keymap_new_from_names", "state_new"):
            getattr(xkb, f"xkb_{name}").restype = ctypes.c_void_p
        xkb.xkb_keymap_get_as_string.restype = ctypes.c_char_p
        self.compositor = compositor = Compositor()
        seat = compositor.bind("wl_seat")
        self._id = compositor.create(compositor.bind("zwp_virtual_keyboard_manager_v1"), 0, seat)
        compositor.create(compositor.bind("zwlr_virtual_pointer_manager_v1"), 0, seat)
        self.set_up("us")

    def set_up(self, layouts, active=0, options=""):
        xkb, names = self._xkb, (b"evdev", b"pc105", layouts.encode(), b"", options.encode())
        context = ctypes.c_void_p(xkb.xkb_context_new(0))
        self._keymap = ctypes.c_void_p(
            xkb.xkb_keymap_new_from_names(context, (ctypes.c_char_p * 5)(*names), 0)
        )
        self._state, self.active = ctypes.c_void_p(xkb.xkb_state_new(self._keymap)), active
        with tempfile.TemporaryFile(buffering=0) as file:
            self.compositor.request(
                self._id, 0, 1, file.write(xkb.xkb_keymap_get_as_string(self._keymap, 1) + b"\0")
            )
            self.compositor.sync(file.fileno())
        self.tap(UNUSED)

    @property
    def locks(self):
        return self._xkb.xkb_state_serialize_mods(self._state, 4)

    def key(self, code, down):
        self.compositor.request(self._id, 1, time.monotonic_ns() // 10**6, code, down)
        self._xkb.xkb_state_update_key(self._state, code + 8, down)
        held = self._xkb.xkb_state_serialize_mods(self._state, 1)
        self.compositor.request(self._id, 2, held, 0, self.locks, self.active)
        self.compositor.sync()

    def keysym(self, keysym, down):
        """As mutter does: the first key that has it, with a modifier only for the second or third level."""
        found = ctypes.POINTER(ctypes.c_uint32)()
        for code, level in itertools.product(range(1, 248), range(4)):
            where = (self._keymap, code + 8, self.active, level)
            if self._xkb.xkb_keymap_key_get_syms_by_level(*where, ctypes.byref(found)) and found[0] == keysym:
                codes = {1: [42, code], 2: [84, code]}.get(level, [code])
                for each in codes if down else reversed(codes):
                    self.key(each, down)
                return

    def tap(self, code):
        self.key(code, True)
        self.key(code, False)


class Desk:
    def __init__(self, sway, user, window):
        self.sway, self.user, self.window = sway, user, window

    def events(self):
        """The keys since the last look. A last one from the user shows that all have arrived."""
        mark = f"key: {LAST + 8}; state: 0"
        before = self.window.said().count(mark)
        self.user.tap(LAST)
        wait_for(lambda: self.window.said().count(mark) > before)
        return [event for event in self.window.key_events() if event.code not in (UNUSED, LAST)]

    def forget(self):
        self.events()
        self.window.forget()

    def pressed(self):
        events = self.events()
        self.window.forget()
        return [event for event in events if event.down]

    def typed(self):
        return "".join(event.text for event in self.pressed())


@pytest.fixture(scope="module")
def shared_desk(tmp_path_factory):
    with headless_sway(monitors=2, config=SECOND_MONITOR) as sway:
        sway.tell("focus output HEADLESS-1")
        user = UsersKeyboard()
        with user.compositor, witness(tmp_path_factory.mktemp("wev")) as window:
            yield Desk(sway, user, window)


@pytest.fixture
def desk(shared_desk):
    shared_desk.user.set_up("us")
    shared_desk.forget()
    return shared_desk
