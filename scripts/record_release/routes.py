"""The routes of a running gateway, as its OpenAPI description gives them."""

import os
import subprocess
import sys
from collections.abc import Iterator
from typing import Any

import httpx

from scripts.record_release.entries import Entries, Entry, Parameter
from tests.broker.waiting import free_port, is_listening, wait_until

Schema = dict[str, Any]


def routes() -> Entries:
    port = free_port()
    command = [sys.executable, "-P", "-m", "stowline.cli", "serve", "gateway", "--port", str(port)]
    with subprocess.Popen(command, env=plain_environment()) as gateway:
        try:
            wait_until(lambda: is_listening(port) or gateway.poll() is not None, "the gateway")
            url = f"http://127.0.0.1:{port}"
            with httpx.Client(base_url=url, timeout=120, trust_env=False) as client:
                page = {"GET /": Entry()} if client.get("/").is_success else {}
                return page | routes_in(client.get("/openapi.json").raise_for_status().json())
        finally:
            gateway.kill()


def plain_environment() -> dict[str, str]:
    """Without the user's own settings, which could name a broker in use."""
    others = {name: value for name, value in os.environ.items() if not name.startswith("STOWLINE_")}
    return others | {"STOWLINE_LOG_LEVEL": "ERROR"}


def routes_in(openapi: Schema) -> Entries:
    return {
        f"{method.upper()} {path}": Entry(
            parameters=tuple(map(_parameter, operation.get("parameters", ()))),
            traits=tuple(_traits(operation, openapi["components"]["schemas"])),
        )
        for path, operations in openapi["paths"].items()
        for method, operation in operations.items()
    }


def _parameter(described: Schema) -> Parameter:
    schema = described["schema"]
    forms = schema.get("anyOf", [schema])
    default = schema.get("default")
    is_repeatable = any(form.get("type") == "array" for form in forms)
    return Parameter(
        name=described["name"],
        required=described["required"],
        default=None if default is None else repr(default),
        choices=tuple(choice for form in forms for choice in form.get("enum", ())),
        traits=(f"in the {described['in']}", *["repeatable"] * is_repeatable),
    )


def _traits(operation: Schema, schemas: Schema) -> Iterator[str]:
    for media_type in operation.get("requestBody", {}).get("content", ()):
        yield f"takes {media_type}"
    for status, response in operation["responses"].items():
        for media_type, content in response.get("content", {}).items():
            yield f"answers {status} as {media_type}"
            for field in _fields(content.get("schema", {}), schemas):
                yield f"answers {status} with {field}"


def _fields(schema: Schema, schemas: Schema) -> Iterator[str]:
    if reference := schema.get("$ref"):
        name = reference.rpartition("/")[2]
        # The protos keep the fields of these two.
        schema = {} if name in ("Booking", "Plan") else schemas[name]
    if items := schema.get("items"):
        yield from _fields(items, schemas)
    for name, inner in schema.get("properties", {}).items():
        yield name
        yield from (f"{name}.{field}" for field in _fields(inner, schemas))
