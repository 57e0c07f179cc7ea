"""Evidence to a confidence and a reason."""
