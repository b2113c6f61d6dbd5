"""The two public calls. They import the extra's packages late, so that they can say how to get them."""

import os
from collections.abc import Callable
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, Unpack

from kernel_rdf.catalog import Catalog
from kernel_rdf.errors import UsageError
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.web.settings import HOST, PORT, AppOptions, Settings

if TYPE_CHECKING:
    from starlette.applications import Starlette

    from kernel_rdf.web.service import Service

_MOST_PROCESSES = 256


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
    processes: int = 1,
    on_start: Callable[[str], object] | None = None,
    **options: Unpack[AppOptions],
) -> None:
    """Serve a catalogue until Ctrl-C or SIGTERM. `on_start` is told the address; port 0 is any free one."""
    require_extra()
    if not (isinstance(processes, int) and 1 <= processes <= _MOST_PROCESSES):
        raise UsageError(f"the number of processes is a whole number from 1 to {_MOST_PROCESSES}, not {processes!r}")
    from kernel_rdf.web.processes import further_servers
    from kernel_rdf.web.server import listening_socket, run

    with listening_socket(host, port) as listener:
        service = _service_for(catalog, options)
        with further_servers(processes - 1, service, listener):
            run(service, listener, on_start, is_shared=processes > 1)


def require_extra(*packages: str) -> None:
    """Say how to install these packages, or all those of the extra, if one is missing."""
    for package in packages or ("starlette", "uvicorn", "jinja2"):
        if find_spec(package) is None:
            advice = 'in the clone of kernel-rdf, run: pip install ".[serve]"'
            raise UsageError(f"serving needs {package}, from the extra kernel-rdf[serve]; {advice}", "missing-extra")


def _service_for(catalog: Catalog | str | os.PathLike[str], options: AppOptions) -> "Service":
    from kernel_rdf.formats.dctap import read_map
    from kernel_rdf.web.service import Service

    source = options.get("map")
    label_map = None if source is None else read_map(source, Reporter(options.get("on_warning")))
    given: dict[str, Any] = {**options, "map": label_map}
    settings = Settings(**given)
    service = Service(catalog if isinstance(catalog, Catalog) else Catalog(catalog), settings)
    service.check_catalog()
    return service
