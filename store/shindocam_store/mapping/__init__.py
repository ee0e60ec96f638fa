"""What goes into a map and what comes out of one: readings, reviews, gains and the ground."""
