"""Questions to the user. None of them stops listening, or runs an event loop of its own."""
