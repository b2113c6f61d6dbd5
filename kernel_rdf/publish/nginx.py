"""The site's nginx snippet."""

from textwrap import indent
from urllib.parse import quote, unquote_to_bytes

from kernel_rdf.publish import negotiation
from kernel_rdf.publish.documents import DOCUMENTS, PAGE, Document
from kernel_rdf.publish.negotiation import Route, literal

_ANY_ORIGIN = 'add_header Access-Control-Allow-Origin "*" always;'


def snippet(folder_path: str, routes: list[Route]) -> str:
    """The locations of a site whose URL has this path."""
    # nginx matches the decoded path, and has no escape for "$" in a redirect, so the path is spelled in two ways.
    path = unquote_to_bytes(folder_path)
    pattern, folder = literal(path), quote(path)
    head = (
        "# Content negotiation for the Kernel vocabulary, written by kernel-rdf vocab build.\n"
        f"# Include it in a server block whose root holds the site at {folder}\n"
    )
    files = [_location(pattern + literal(it.name.encode()), _typed(it)) for it in DOCUMENTS]
    names = _location(f"{pattern}(?:{'|'.join(route.pattern for route in routes)})", _redirect(pattern, folder, routes))
    return "\n".join([head, *files, names])


def _location(pattern: str, lines: list[str]) -> str:
    body = indent("\n".join(lines), "    ")
    return f'location ~ "^{pattern}$" {{\n{body}\n}}\n'


def _typed(document: Document) -> list[str]:
    return ["types { }", f'default_type "{document.content_type}";', _ANY_ORIGIN]


def _redirect(pattern: str, folder: str, routes: list[Route]) -> list[str]:
    whole_page = "|".join(route.pattern for route in routes if not route.to_anchor)
    return [
        "absolute_redirect off;",
        "add_header Vary Accept always;",
        _ANY_ORIGIN,
        "",
        "# A file that exists is served as it is.",
        "if (-f $request_filename) { break; }",
        "",
        "# The type that the client likes best: a later match overrides.",
        'set $kernel_type "";',
        *(f'if ($http_accept ~* "{offer}") {{ set $kernel_type $kernel_offer; }}' for offer in negotiation.PREFERENCES),
        "",
        "# A term's place on the page, as the client spelled it.",
        'set $kernel_anchor "";',
        r'if ($request_uri ~ "^[^?]*/(?<kernel_name>[^/?]+)(?:\?|$)") { set $kernel_anchor "#$kernel_name"; }',
        f'if ($uri ~ "^{pattern}(?:{whole_page})$") {{ set $kernel_anchor ""; }}',
        "",
        *(
            f'if ($kernel_type ~* "{types}") {{ return 303 "{folder}{it.name}{"$kernel_anchor" * (it is PAGE)}"; }}'
            for it, types in negotiation.MEDIA_TYPES.items()
        ),
        f'if ($http_accept ~* "{negotiation.DEFAULT_REFUSED}") {{',
        f'    return 303 "{folder}{negotiation.SECOND_DEFAULT.name}";',
        "}",
        f'return 303 "{folder}{negotiation.DEFAULT.name}";',
    ]
