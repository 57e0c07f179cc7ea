"""What the window knows and hears. Nothing here imports Qt."""
