"""The window, in layers; each imports only those before it.

model    what the window knows and hears, with no Qt
session  that model on the GUI thread: signals out, slow work on workers, no widgets
views, dialogs, panels    the widgets, which `main_window` puts together
"""
