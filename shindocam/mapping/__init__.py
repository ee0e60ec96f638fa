"""The intensity map: a ground-motion prior conditioned on stations and cameras."""
