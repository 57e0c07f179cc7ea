"""The running app, without its widgets. Use it from the GUI thread only; none of it waits."""

from __future__ import annotations

from PySide6.QtCore import QObject

from app.window.session.advice import Advice
from app.window.session.document import Document
from app.window.session.ears import Ears
from app.window.session.global_key import GlobalKey
from app.window.session.history import History
from app.window.session.installer import Installer
from app.window.session.listening import Listening
from app.window.session.matcher import Matcher
from app.window.session.messages import Messages
from app.window.session.preferences import Preferences
from app.window.session.preparation import Preparation
from app.window.session.recorder import Recorder
from app.window.session.remote import Remote
from app.window.session.transfers import Transfers
from recognizer.vocabulary import Vocabulary


class Session(QObject):
    """Its parts, each of which knows only those made before it."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        super().__init__()
        self.messages = Messages()
        self.preferences = Preferences(self.messages)
        self.document = Document(vocabulary, self.preferences, self.messages)
        self.matcher = Matcher(self.document, self.preferences, self.messages)
        self.advice = Advice(self.document, self.matcher)
        self.history = History(self.document)
        self.ears = Ears(self.preferences, self.matcher, self.messages)
        self.recorder = Recorder(self.document, self.ears, self.messages)
        self.listening = Listening(
            self.document,
            self.preferences,
            self.matcher,
            self.ears,
            self.recorder,
            self.history,
            self.messages,
        )
        self.global_key = GlobalKey(self.preferences, self.listening, self.messages)
        self.remote = Remote(self.document, self.ears, self.recorder, self.listening, self.messages)
        self.transfers = Transfers(self.document, self.matcher, self.history, self.messages)
        self.installer = Installer(self.document, self.preferences, self.matcher, self.history, self.messages)
        self.preparation = Preparation(self.document, self.matcher, self.ears, self.recorder)
        self.installer.came_or_went.connect(self.preparation.resume)

    def close(self) -> None:
        """Finish saving, and stop every thread."""
        for part in (
            self.remote,
            self.global_key,
            self.installer,
            self.preparation,
            self.ears,
            self.listening,
            self.matcher,
            self.document,
            self.preferences,
        ):
            part.close()
