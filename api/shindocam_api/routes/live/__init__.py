"""Live cameras: sources, pulls, health, and the routes that agents call."""

from fastapi import APIRouter

from shindocam_api.routes.live import agent, health, pulls, sources

router = APIRouter()
for _module in (sources, pulls, health, agent):
    router.include_router(_module.router)
