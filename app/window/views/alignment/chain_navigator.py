"""The ways between a whole chain and each of its words."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton

from app.phrases import verdict
from app.window.model.chains import whole
from app.window.views.text import caption
from recognizer.recognition import Chain, Result


class ChainNavigator:
    """Two buttons, of which at most one shows. `go` is given the result to turn to."""

    def __init__(self, go: Callable[[Result], object]) -> None:
        self._go = go
        self._chain: Chain | None = None
        self.chain_button = QPushButton("Whole chain")
        self.chain_button.setToolTip("The path through the chain that this word was part of")
        self.chain_button.clicked.connect(lambda: self._open_chain())
        self.words_button = QPushButton("One word of it")
        self.words_button.setToolTip(
            "Align a part of the chain with its nearest take (Enter, or double-click)"
        )
        self._words = QMenu(self.words_button)
        self.words_button.setMenu(self._words)

    def follow(self, shown: Result | None) -> None:
        """`shown` may be a chain, a part of one, or neither."""
        chain = self._chain = shown.chain if shown else None
        is_part = shown is not None and shown.place is not None
        self.chain_button.setVisible(chain is not None and is_part)
        self.words_button.setVisible(chain is not None and not is_part)
        self._words.clear()
        for place, part in enumerate(chain.parts if chain else ()):
            self._words.addAction(caption(f"{place + 1}. {verdict(part)}"), partial(self.open_part, place))

    def open_part(self, place: int) -> None:
        if self._chain:
            self._go(self._chain.placed[place])

    def _open_chain(self) -> None:
        if self._chain:
            self._go(whole(self._chain))
