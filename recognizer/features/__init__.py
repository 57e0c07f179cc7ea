"""Front ends: from an utterance to the vectors of one stream."""
