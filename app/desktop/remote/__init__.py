"""How `wordwarp control` reaches a running Wordwarp: a line that names the request, and a reply in JSON.

A pedal starts the client at each press, so nothing here imports the library, not even its errors.
"""
