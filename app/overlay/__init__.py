"""What is shown over other windows: what was heard, what holds, the grid and help.

    presenter -> scene -> link  ==JSON lines==>  drawing (a child process, and the only part with Qt)

The child imports this file too, so it imports nothing.
"""
