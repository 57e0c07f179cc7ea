"""This system's way to carry a message."""

import sys

if sys.platform == "win32":
    from app.desktop.remote.pipes import SUFFIX, Door, exchange
else:
    from app.desktop.remote.sockets import SUFFIX, Door, exchange

__all__ = ["SUFFIX", "Door", "exchange"]
