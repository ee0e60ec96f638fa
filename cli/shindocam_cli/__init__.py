"""The `shindocam` command, the embedded services and the demo."""
