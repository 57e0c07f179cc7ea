"""The files that come with Wordwarp."""
