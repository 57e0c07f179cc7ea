"""How quick and how light the window is. `__main__` says how to run it."""
