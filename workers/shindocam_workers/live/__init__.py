"""The recorder process, and the work of a pull."""
