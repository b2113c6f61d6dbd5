"""The two public calls. They import the extra's packages late, so that they can say how to get them."""

import os
from collections.abc import Callable
from importlib.util import find_spec
from typing import TYPE_CHECKING, Unpack

from kernel_rdf.catalog import Catalog
from kernel_rdf.errors import UsageError
from kernel_rdf.web.settings import HOST, PORT, AppOptions, Settings

if TYPE_CHECKING:
    from starlette.applications import Starlette

    from kernel_rdf.web.service import Service


def create_app(catalog: Catalog | str | os.PathLike[str], **options: Unpack[AppOptions]) -> "Starlette":
    """An ASGI application for a catalogue or a store, to run as it is or to mount under any path."""
    require_extra("starlette", "jinja2")
    from kernel_rdf.web.application import application_for

    return application_for(_service_for(catalog, options))


def serve(
    catalog: Catalog | str | os.PathLike[str],
    *,
    host: str = HOST,
    port: int = PORT,
    on_start: Callable[[str], object] | None = None,
    **options: Unpack[AppOptions],
) -> None:
    """Serve a catalogue until Ctrl-C or SIGTERM. `on_start` is told the address; port 0 is any free one."""
    require_extra()
    from kernel_rdf.web.server import listening_socket, run

    with listening_socket(host, port) as listener:
        run(_service_for(catalog, options), listener, on_start)


def require_extra(*packages: str) -> None:
    """Say how to install these packages, or all those of the extra, if one is missing."""
    for package in packages or ("starlette", "uvicorn", "jinja2"):
        if find_spec(package) is None:
            advice = 'in the clone of kernel-rdf, run: pip install ".[serve]"'
            raise UsageError(f"serving needs {package}, from the extra kernel-rdf[serve]; {advice}", "missing-extra")


def _service_for(catalog: Catalog | str | os.PathLike[str], options: AppOptions) -> "Service":
    from kernel_rdf.web.service import Service

    settings = Settings(**options)
    service = Service(catalog if isinstance(catalog, Catalog) else Catalog(catalog), settings)
    service.check_catalog()
    return service
