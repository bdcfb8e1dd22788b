"""One thin file a command: its flags and its help. The work is in `runs`, which loads on demand."""
