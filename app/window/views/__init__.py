"""The views that analyse: setters in, signals out. None of them edits the vocabulary."""
