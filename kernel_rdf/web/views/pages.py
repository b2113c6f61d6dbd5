"""Filling in templates, and the policy that lets a page load nothing but its own style."""

import json
import re
from base64 import b64encode
from collections.abc import Hashable
from functools import lru_cache
from hashlib import sha256
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from kernel_rdf.errors.problems import counted
from kernel_rdf.model.namespaces import short_name
from kernel_rdf.web.views.dates import readable_date, year_in_words
from kernel_rdf.web.views.wording import email_in, license_name, web_address, with_addresses

_TEMPLATES = files("kernel_rdf.web") / "templates"
# The header and the footer, which the vocabulary's page shares.
FRAME_STYLE = (_TEMPLATES / "frame.css").read_text(encoding="utf-8")
_STYLE = (_TEMPLATES / "style.css").read_text(encoding="utf-8") + FRAME_STYLE
_ENDS_A_SCRIPT = {char: f"\\u{ord(char):04x}" for char in "<>&\u2028\u2029"}


def policy_for(*styles: str) -> str:
    """A Content-Security-Policy that allows these inline styles, and no script."""
    hashes = " ".join(f"'sha256-{b64encode(sha256(style.encode()).digest()).decode()}'" for style in styles)
    framing = "form-action 'self'; base-uri 'none'; frame-ancestors 'self'"
    return f"default-src 'none'; style-src {hashes}; img-src data:; {framing}"


def styles_in(page: str) -> list[str]:
    """The inline styles of a page that this package wrote."""
    return re.findall(r"(?s)<style>(.*?)</style>", page)


def _embedded_json(data: str | dict[str, object]) -> Markup:
    """In JSON these characters occur only inside strings, where an escape means the same."""
    text = data if isinstance(data, str) else json.dumps(data, ensure_ascii=False)
    for character, escape in _ENDS_A_SCRIPT.items():
        text = text.replace(character, escape)
    return Markup(text)


POLICY = policy_for(_STYLE)

_environment = Environment(
    loader=PackageLoader("kernel_rdf.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_environment.globals["style"] = Markup(_STYLE)
_environment.filters.update(
    embedded_json=_embedded_json,
    counted=counted,
    readable_date=readable_date,
    short_name=short_name,
    web_address=web_address,
    with_addresses=with_addresses,
    year_in_words=year_in_words,
    email_in=email_in,
    license_name=license_name,
    thousands="{:,}".format,
)


def render(template: str, **context: object) -> str:
    """The text of a page."""
    return _environment.get_template(template).render(context)


@lru_cache(maxsize=64)
def _fixed(template: str, **context: Hashable) -> Markup:
    """A part that is the same on many pages."""
    return Markup(render(template, **context))


_environment.globals["fixed"] = _fixed
