"""The page, its files and the API as one ASGI application."""

import mimetypes
from importlib.metadata import version
from pathlib import Path

from fastapi import FastAPI
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles

from stowline.gateway.backend import Backend
from stowline.gateway.description import add_contract
from stowline.gateway.guard import Guard
from stowline.gateway.limits import Slots
from stowline.gateway.measures import Measured
from stowline.gateway.options import Options
from stowline.gateway.refusals import answer_refusals
from stowline.gateway.routes import Api
from stowline.gateway.sheet_routes import SheetsApi
from stowline.reports.page import VIEWER_FOLDER
from stowline.sheets import Corrections

_WEB_FOLDER = Path(__file__).parent / "web"


def build_app(backend: Backend, options: Options) -> FastAPI:
    app = FastAPI(
        title="Stowline",
        summary="Choose the cheapest containers for a booking, and say where every box goes.",
        version=version("stowline"),
        # These two pages would load their scripts from the internet.
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    slots = Slots(options.capacity)
    app.include_router(SheetsApi(backend, slots, Corrections.under(options.data_folder)).router())
    app.include_router(Api(backend, slots).router())

    @app.get("/", include_in_schema=False)
    async def page() -> FileResponse:
        return FileResponse(_WEB_FOLDER / "index.html")

    # Windows may have .js registered as plain text, which browsers will not run as a module.
    mimetypes.add_type("text/javascript", ".js")
    app.mount("/web", StaticFiles(directory=_WEB_FOLDER))
    app.mount("/viewer", StaticFiles(directory=VIEWER_FOLDER))
    answer_refusals(app)
    app.add_middleware(Guard, token=options.token)
    app.add_middleware(Measured)
    add_contract(app.openapi(), needs_token=options.token is not None)
    return app
