"""From frames to positions: how the background, markers and objects move in the picture."""
