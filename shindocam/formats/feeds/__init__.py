"""Reports of earthquakes from agencies. `reader.read_feed` reads any of them."""
