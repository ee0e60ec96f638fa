"""Live cameras: their sources, health, pulls and triggers, and the results of agents."""
