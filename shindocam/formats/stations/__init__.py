"""Seismometer records and tables of their peaks. `bundle.read_stations` reads any of them."""
