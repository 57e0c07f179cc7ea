"""Work done off the GUI thread, with progress and a way to cancel it."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, TypeVar

from PySide6.QtCore import QCoreApplication, QObject, Qt, Signal

from recognizer.errors import WordwarpError

T = TypeVar("T")
Progress = Callable[[int, int], None]


class Cancelled(Exception):
    """Raised inside a job by its progress callback, to unwind it."""


@dataclass(eq=False)
class Task:
    """One job. The worker writes `progress` and reads `cancelled`; the GUI thread does the reverse."""

    work: Callable[[Progress], Any]
    done: Callable[[Any], object] | None
    failed: Callable[[str], object]
    label: str
    key: str | None
    progress: tuple[int, int] = (0, 0)
    cancelled: bool = False

    def cancel(self) -> None:
        self.cancelled = True

    def report(self, done: int, total: int) -> None:
        if self.cancelled:
            raise Cancelled
        self.progress = (done, total)

    def perform(self) -> Any:
        self.report(0, 0)
        return self.work(self.report)


class Tasks(QObject):
    """One worker thread that runs jobs in order. Call every method from the GUI thread."""

    changed = Signal()
    failed = Signal(str)
    _ended = Signal(object, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._worker = ThreadPoolExecutor(1, thread_name_prefix="wordwarp-tasks")
        self._pending: list[Task] = []
        self._closed = False
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        if application := QCoreApplication.instance():
            application.aboutToQuit.connect(self.close)  # or Python would wait at exit for a long job

    @property
    def busy(self) -> bool:
        return bool(self._pending)

    @property
    def labelled(self) -> Task | None:
        """The oldest live job that the user should be told about."""
        return next((task for task in self._pending if task.label and not task.cancelled), None)

    def run(
        self,
        work: Callable[[Progress], T],
        done: Callable[[T], object] | None = None,
        *,
        label: str = "",
        key: str | None = None,
        failed: Callable[[str], object] | None = None,
    ) -> Task:
        """Run `work(progress)` on the worker, then `done(result)` or `failed(message)` on this thread.

        Neither is called after a cancel. A job replaces any earlier one that has the same `key`.
        """
        task = Task(work, done, failed or self.failed.emit, label, key, cancelled=self._closed)
        if self._closed:
            return task
        if key is not None:
            self.cancel(key)
        self._pending.append(task)
        self._worker.submit(task.perform).add_done_callback(lambda future: self._ended.emit(task, future))
        self.changed.emit()
        return task

    def cancel(self, key: str) -> None:
        for task in self._pending:
            if task.key == key:
                task.cancel()

    def cancel_all(self) -> None:
        for task in self._pending:
            task.cancel()

    def close(self) -> None:
        """Wait for the worker. Jobs with no label and no key, such as saving a take, are finished first."""
        self._closed = True
        for task in self._pending:
            if task.label or task.key is not None:
                task.cancel()
        self._worker.shutdown()
        self.cancel_all()

    def _deliver(self, task: Task, future: Future[Any]) -> None:
        self._pending.remove(task)
        self.changed.emit()
        if task.cancelled:
            return
        try:
            result = future.result()  # a bug is raised again here, and so reaches sys.excepthook
        except (WordwarpError, OSError) as error:
            task.failed(str(error))
        else:
            if task.done is not None:
                task.done(result)
