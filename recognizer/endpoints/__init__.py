"""Finding speech, in a stream or in a whole recording."""
