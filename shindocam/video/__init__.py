"""Recorders' files in, upright frames with true times out. A file's oddities end here."""
