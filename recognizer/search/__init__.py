"""Takes to templates, and an utterance to its nearest words."""
