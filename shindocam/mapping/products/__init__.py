"""The files that agencies and programs take away. Each is written in pieces from a `Publication`."""
