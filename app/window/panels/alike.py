"""The warning that a word just recorded sounds like another. The run goes on meanwhile: it needs no hands."""

from __future__ import annotations

from app.phrases import counted
from app.window.dialogs import prompts
from app.window.dialogs.another_word import AnotherWordDialog
from app.window.panels.notice import Notice
from app.window.parts import button
from app.window.session import Session
from app.window.session.advice import Alike
from app.window.views.theme import ORANGE


class AlikeNotice(Notice):
    def __init__(self, session: Session) -> None:
        super().__init__(
            ORANGE, [button("&Choose another word…", self._change), button("&Keep both", self._keep)]
        )
        self._session = session
        self._pairs: list[Alike] = []
        for signal in (session.advice.changed, session.recorder.changed, session.document.changed):
            signal.connect(self._redraw)

    def _redraw(self) -> None:
        self._pairs = pairs = self._session.advice.alike(self._session.recorder.recorded)
        text = f"⚠ {pairs[0]}, and one may be taken for the other." if pairs else ""
        text += f" There is a warning for {counted(len(pairs) - 1, 'more pair')}." * (len(pairs) > 1)
        if text != self.label.text():
            self.say(text, urgent=True)

    def _change(self) -> None:
        prompts.present(AnotherWordDialog(self, self._session, self._pairs[0]))

    def _keep(self) -> None:
        self._session.advice.tolerate(self._pairs[0])
