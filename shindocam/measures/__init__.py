"""Strong-motion measures of a `Motion`, alike for cameras and stations."""
