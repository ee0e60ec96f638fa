"""From what moved in the picture to the acceleration of the floor."""
