"""Puts the API together: every module in `routes`, the OpenAPI pages and the web app."""

import pkgutil
from importlib import import_module, metadata
from pathlib import Path
from typing import Any

from fastapi import FastAPI
from fastapi.middleware.gzip import GZipMiddleware
from fastapi_offline import FastAPIOffline

from shindocam_api import metrics, problems, routes
from shindocam_api.headers import DOCS_PATH, BrowserGuards
from shindocam_api.method_override import MethodOverride

PREFIX = "/api/v1"
WEB_APP = Path(__file__).parent / "static"


def create_app() -> FastAPI:
    app = FastAPIOffline(
        title="Shindocam",
        summary="Strong motion from security cameras. Its values are estimates, not JMA's own.",
        version=metadata.version("shindocam"),
        docs_url=DOCS_PATH,
        redoc_url=None,
        swagger_ui_parameters={"validatorUrl": None},
        responses={status: _problem_response(status) for status in ("4XX", "5XX")},
        # Each field and each small file is held in memory.
        form_limits={"max_fields": 10, "max_files": 4},
        generate_unique_id_function=lambda route: route.name,
    )
    for module in pkgutil.iter_modules(routes.__path__):
        app.include_router(import_module(f"{routes.__name__}.{module.name}").router, prefix=PREFIX)
    app.include_router(metrics.router)
    if WEB_APP.is_dir():
        app.frontend("/", directory=WEB_APP, fallback=None)
    problems.answer_with_problems(app)
    app.add_middleware(GZipMiddleware, compresslevel=3)
    app.add_middleware(BrowserGuards)
    app.add_middleware(MethodOverride, under=f"{PREFIX}/uploads/")
    _add_problem_schema(app.openapi())
    return app


def _problem_response(status: str) -> dict[str, Any]:
    return {
        "description": "A refusal." if status == "4XX" else "The service cannot answer now.",
        "content": {problems.MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}},
    }


def _add_problem_schema(openapi: dict[str, Any]) -> None:
    # FastAPI would list a response `model` under application/json, which no error is.
    schema = problems.Problem.model_json_schema(ref_template="#/components/schemas/{model}")
    openapi["components"]["schemas"] |= {**schema.pop("$defs"), "Problem": schema}
