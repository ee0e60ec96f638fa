"""Schemathesis sends every route generated requests, valid and not."""

import os
import subprocess
import sys
from pathlib import Path

import tomli_w

from tests.support.service import Service
from tests.support.waiting import wait_for

EXAMPLES = os.environ.get("FUZZ_EXAMPLES", "4")
CHECKS = "not_a_server_error,content_type_conformance,response_schema_conformance"
HOOKS = """
import schemathesis
from hypothesis.strategies import binary
schemathesis.openapi.media_type("application/offset+octet-stream", binary())
"""


def test_no_request_gives_a_5xx_or_an_answer_outside_the_schema(postgis, shaken_clip, tmp_path):
    # With no network allowed, a generated camera or webhook address is never even looked up.
    closed = {"rtsp_networks": "", "webhook_networks": ""}
    with Service(tmp_path / "data", database_url=postgis.new_database(), **closed) as service:
        event, camera = service.event(), service.camera(profile=shaken_clip.profile)
        clip = service.finished(service.upload(camera, shaken_clip.path, event_id=event["id"]))
        wait_for(lambda: service.public.get(f"/events/{event['id']}/comparison").is_success)
        # Real ids take the requests past the 404.
        ids = {"event": event, "camera": camera, "clip": clip, "measurement": clip["measurement"]}
        parameters = {f"path.{name}_id": row["id"] for name, row in ids.items()}
        (tmp_path / "hooks.py").write_text(HOOKS)
        config = {
            "hooks": "hooks.py",
            "parameters": parameters | {"path.site_id": camera["site_id"]},
            "headers": {
                "Authorization": service.admin.headers["Authorization"],
                "Tus-Resumable": "1.0.0",
            },
            "generation": {"max-examples": int(EXAMPLES), "deterministic": True},
        }
        (tmp_path / "schemathesis.toml").write_text(tomli_w.dumps(config))
        run = [Path(sys.executable).with_name("schemathesis"), "run", f"{service.url}/openapi.json"]
        for deletions in ("--exclude-method=DELETE", "--include-method=DELETE"):
            done = subprocess.run(
                [*run, f"--checks={CHECKS}", "--phases=fuzzing", "--request-timeout=60", deletions],
                cwd=tmp_path,
                capture_output=True,
                text=True,
            )
            assert done.returncode == 0, done.stdout + done.stderr
