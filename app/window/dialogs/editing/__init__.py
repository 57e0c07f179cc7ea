"""The parts of the action editor."""
