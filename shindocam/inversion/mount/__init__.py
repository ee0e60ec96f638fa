"""From a camera's rotation on a mount that bends to the acceleration of the floor."""
