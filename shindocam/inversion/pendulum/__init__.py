"""From the swinging of one to three weights to the acceleration of what they hang from."""
