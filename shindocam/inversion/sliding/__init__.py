"""From the sliding of loose objects to the acceleration of the floor under them."""
