"""Prints the API's OpenAPI schema, from which `npm run check` generates the client's types."""

import json

from shindocam_api.app import create_app

print(json.dumps(create_app().openapi()))
