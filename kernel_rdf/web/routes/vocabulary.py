"""`/vocab/`: the files of `kernel-rdf vocab build`, negotiated."""

from functools import cache

from starlette.responses import Response

from kernel_rdf.errors.problems import excerpt
from kernel_rdf.publish import documents
from kernel_rdf.publish.site import site_files
from kernel_rdf.web import responses
from kernel_rdf.web.errors import RequestError
from kernel_rdf.web.negotiation import HTML, RDF_TYPES, XHTML, best
from kernel_rdf.web.service import Visit, in_background
from kernel_rdf.web.views.pages import policy_for, styles_in

_BY_NAME = {document.name: document for document in documents.DOCUMENTS}
_BY_TYPE = {
    HTML: documents.PAGE,
    **{name: it for name, form in RDF_TYPES.items() for it in documents.GRAPHS if it.media_type == form.media_type},
    XHTML: documents.PAGE,
}


async def handle(visit: Visit) -> Response:
    """One file by its name, or the vocabulary in the form that the client likes."""
    return await in_background(_file, visit)


async def handle_without_slash(visit: Visit) -> Response:
    """The page's links are relative, so it needs its slash."""
    return responses.redirect(f"{visit.here.prefix}/vocab/", 308)


@cache
def _site() -> tuple[dict[str, bytes], str]:
    files = site_files()
    return files, policy_for(*styles_in(files[documents.PAGE.name].decode()))


def _file(visit: Visit) -> Response:
    files, policy = _site()
    headers = {"Content-Security-Policy": policy}
    if name := visit.request.path_params["name"]:
        if name not in _BY_NAME:
            raise RequestError(404, "not-found", f"the vocabulary has no file {excerpt(name)}")
        document = _BY_NAME[name]
    else:
        document = _BY_TYPE[best(responses.accept_of(visit.request), list(_BY_TYPE))]
        headers |= responses.VARIES | {"Content-Location": f"{visit.here.prefix}/vocab/{document.name}"}
    return responses.tagged(visit.request, files[document.name], document.media_type, headers)
