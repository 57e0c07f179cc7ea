"""Where the shipped files are."""

from pathlib import Path

# Found by position, not by import: a program's own `resources` package must not hide ours.
RESOURCES = Path(__file__).resolve().parents[2] / "resources"
