"""All that touches a sound device."""
