"""The files that agencies and programs take away. Each is written from a `Publication`."""
