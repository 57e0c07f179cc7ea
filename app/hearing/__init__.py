"""The one loop from a source of blocks to results and commands. No Qt."""
