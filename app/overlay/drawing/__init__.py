"""The child process. It uses QtGui alone, and nothing of the library, so that it starts quickly."""
