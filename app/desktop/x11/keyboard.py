"""Striking keys with the user's locks, latches and fingers out of the way, and then putting those back."""

from __future__ import annotations

import time
from collections.abc import Collection, Sequence
from functools import reduce
from operator import or_
from typing import Self

from app.desktop.x11.layout import Layout, Stroke
from app.desktop.x11.server import Server

# Slow, bounce, sticky and mouse keys. They suit fingers, and would drop or change what is sent.
_TYPING_AIDS = 0b11110


class ClearKeyboard:
    """`held` are the keys that commands hold. They stay down if they are to `join` in."""

    def __init__(self, server: Server, layout: Layout, held: Collection[int], *, join: bool) -> None:
        self._server, self._layout, self._held = server, layout, held
        self._kept = set(held) if join else set()

    def __enter__(self) -> Self:
        server, layout = self._server, self._layout
        server.watch_releases(True)
        self._before = server.state()
        self._aids = server.controls() & _TYPING_AIDS
        server.switch_controls(self._aids, False)
        self._lifted = []
        for code in set(server.keys_down()) - self._kept:
            effect = layout.keymap.effect(code, layout.group)
            if effect.mask or effect.shifts_group:
                server.key_up(code)
                if not effect.locks:  # a second press of Caps Lock would undo the first
                    self._lifted.append(code)
        server.latch(0, -server.state().latched_group)
        self._plain = self._locks = (self._before.locked & layout.num_lock, layout.group)
        server.lock(*self._plain)
        return self

    def __exit__(self, *_: object) -> None:
        server, before = self._server, self._before
        # What the keys themselves locked, as Caps Lock does, stays changed.
        after, (locked, group) = server.state(), self._locks
        let_go = server.released_by_others()
        again = [code for code in self._lifted if code not in let_go or code in self._held]
        for code in again:
            server.key_down(code)
        for code in server.released_by_others().intersection(again).difference(self._held):
            server.key_up(code)  # it was let go just as it was put back
        server.switch_controls(self._aids, True)
        switched = after.group not in (group, before.group)
        server.lock(before.locked ^ locked ^ after.locked, after.group if switched else before.group)
        if before.latched or before.latched_group:
            server.latch(before.latched, before.latched_group)
        server.watch_releases(False)

    def strike(
        self, stroke: Stroke, modifiers: Sequence[str] = (), *, down_s: float = 0, stay: bool = False
    ) -> None:
        server = self._server
        codes, masks = self._modifiers((*modifiers, *stroke.modifiers), stroke)
        num_lock = self._plain[0] if stroke.num_lock is None else self._layout.num_lock * stroke.num_lock
        locks = (num_lock | masks, stroke.group)
        if locks != self._plain or locks != self._locks:  # every time, as some desktops undo a change
            server.lock(*locks)
            self._locks = locks
        try:
            for code in (*codes, stroke.code):
                server.key_down(code)
            if down_s:
                server.display.sync()
                time.sleep(down_s)
        finally:
            if not (stay or stroke.code in self._kept):
                server.key_up(stroke.code)
            for code in reversed(codes):
                server.key_up(code)

    def _modifiers(self, names: Sequence[str], stroke: Stroke) -> tuple[list[int], int]:
        """The keys to press or, if those would switch the layout, the modifiers to lock instead."""
        layout, mask, switches = self._layout, 0, False
        codes: list[int] = []
        held = reduce(or_, (layout.keymap.effect(code, stroke.group).mask for code in self._kept), 0)
        for name in names:
            modifier = layout.modifier(name, stroke.group)
            if modifier and modifier.code not in (*codes, *self._kept, stroke.code):
                switches |= layout.switches_layout(modifier.code, held | mask, stroke.group)
                codes.append(modifier.code)
                mask |= modifier.mask
        return ([], mask) if switches else (codes, 0)
