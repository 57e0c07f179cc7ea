"""The parts of the main window. Each is a thin view of the session."""
