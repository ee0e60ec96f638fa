"""One module or package for each resource. Each has a `router`, which the app finds by itself."""
