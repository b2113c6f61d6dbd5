"""Reading what a client sends, within the limits."""

import asyncio
from urllib.parse import parse_qsl

from starlette.datastructures import QueryParams
from starlette.requests import ClientDisconnect, Request

from kernel_rdf.web.errors import RequestError
from kernel_rdf.web.settings import BODY_BYTES, BODY_SECONDS, MIB

_MOST_FIELDS = 200


def media_type_of(request: Request) -> str:
    """The body's media type, without parameters."""
    return request.headers.get("content-type", "").partition(";")[0].strip().lower()


async def text_of(request: Request) -> str:
    """The body, which must be UTF-8."""
    too_large = RequestError(413, "body-too-large", f"the request is larger than the limit of {BODY_BYTES // MIB} MiB")
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and float(declared) > BODY_BYTES:
        raise too_large
    body = bytearray()
    try:
        async with asyncio.timeout(BODY_SECONDS):
            async for piece in request.stream():
                body += piece
                if len(body) > BODY_BYTES:
                    raise too_large
        return body.decode("utf-8-sig")
    except (TimeoutError, ClientDisconnect):
        raise RequestError(408, "body-incomplete", f"the body did not arrive within {BODY_SECONDS} s") from None
    except UnicodeDecodeError as error:
        raise RequestError(400, "bad-encoding", f"the body is not UTF-8 at byte {error.start}") from None


def fields_of(encoded: str | bytes) -> QueryParams:
    """The fields of a form or a query string. What is not UTF-8 is refused, where Starlette would replace it."""
    try:
        text = encoded if isinstance(encoded, str) else encoded.decode()
        return QueryParams([*parse_qsl(text, keep_blank_values=True, errors="strict", max_num_fields=_MOST_FIELDS)])
    except UnicodeDecodeError:
        raise RequestError(400, "bad-encoding", "a field of the request is not UTF-8") from None
    except ValueError:
        raise RequestError(400, "bad-request", f"the request has more than {_MOST_FIELDS} fields") from None
