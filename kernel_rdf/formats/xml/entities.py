"""The limits on XML entities, which RDF/XML and other XML share."""

import re

from kernel_rdf.errors import limits
from kernel_rdf.errors.problems import excerpt

MOST_GROWTH = 20
TOO_MUCH_GROWTH = f"XML entities make the input more than {MOST_GROWTH} times as large"
REFERENCE = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#\w+);)([^\s&;]++);")


def objection_to(name: str, is_parameter: bool, value: str | None) -> str | None:
    """Ordinary files declare a few entities for namespaces. Anything more is refused, for this reason."""
    if value is None:
        return f"the XML entity {excerpt(name)} is external, and no other file is ever read"
    if is_parameter or REFERENCE.search(value):
        return f"the XML entity {excerpt(name)} is nested: it refers to or declares other entities"
    if len(value) > limits.XML_ENTITY_LENGTH:
        return f"the XML entity {excerpt(name)} is longer than the limit of {limits.XML_ENTITY_LENGTH:,}"
    return None
