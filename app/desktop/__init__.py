"""How each system carries a command out, and what else differs between desktops."""
