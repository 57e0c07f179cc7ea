"""The alignment inspector."""

from app.window.views.alignment.inspector import AlignmentView

__all__ = ["AlignmentView"]
