"""`/convert`: paste one form, see the other."""

from functools import partial

from starlette.responses import Response

from kernel_rdf import formats
from kernel_rdf.identifiers.percent import FORM_MEDIA_TYPE
from kernel_rdf.web import responses
from kernel_rdf.web.bodies import fields_of, media_type_of, text_of
from kernel_rdf.web.errors import RequestError
from kernel_rdf.web.service import Visit
from kernel_rdf.web.settings import BODY_BYTES, MIB
from kernel_rdf.web.workers.converting import Converted, convert_text

_SAMPLE = "erc:\nwho:,  Austen, Jane\nwhat:  Emma\nwhen:  1815\nwhere: ark:/99999/fk4emma\n"
_SOURCES = [("", "Recognise it"), *((form.name, form.title) for form in formats.READ if not form.reads_bytes)]
_TARGETS = [("", "The other form"), *((form.name, form.title) for form in formats.SERVED)]


async def handle(visit: Visit) -> Response:
    """The form, and after a POST its result."""
    request, service = visit.request, visit.service
    if request.method != "POST":
        return _page(visit, 200, _SAMPLE, "", "", None)
    if media_type_of(request) != FORM_MEDIA_TYPE:
        raise RequestError(415, "unsupported-media-type", f"send the field text as {FORM_MEDIA_TYPE}")
    fields = fields_of(await text_of(request))
    text, source, target = (fields.get(name, "") for name in ("text", "from", "to"))
    read_as = formats.by_name(source, formats.READ) if source else None
    written_as = formats.by_name(target, formats.SERVED) if target else None
    try:
        job = partial(convert_text, text, read_as, written_as, service.settings.result_bytes)
        result = await service.conversions.run(job, request)
    except RequestError as error:
        return _page(visit, error.status, text, source, target, Converted(None, 0, [error.problem], 1))
    return _page(visit, 200, text, source, target, result)


def _page(visit: Visit, status: int, text: str, source: str, target: str, result: Converted | None) -> Response:
    choices = {"source": source, "target": target, "sources": _SOURCES, "targets": _TARGETS}
    return responses.page("convert.html", visit, status, text=text, result=result, limit=BODY_BYTES // MIB, **choices)
