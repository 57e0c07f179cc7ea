"""The window, the command line, the microphone and actions."""
