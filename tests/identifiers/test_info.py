import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kernel_rdf.errors import IdentifierError
from kernel_rdf.identifiers import info
from kernel_rdf.identifiers.registry import NAMESPACES


@pytest.mark.parametrize(
    ("text", "normal"),
    [
        ("INFO:PII/S0888-7543(02)96852-7", "info:pii/S0888-7543(02)96852-7"),
        ("info:PII/S0888754302968527", "info:pii/S0888754302968527"),
        ("info:pii/S0888%2D7543%2802%2996852%2D7", "info:pii/S0888-7543(02)96852-7"),
        ("info:pii/s0888-7543(02)96852-7", "info:pii/s0888-7543(02)96852-7"),
        ("info:%70ii/a%2fb%3b%2541#%2d", "info:pii/a%2Fb%3B%2541#%2d"),
        ("info:pii/é 5%?#a?#", "info:pii/%C3%A9%205%25%3F#a?%23"),
        ("info:ark/http://a.example/ark:/12025/65-4-xz32-1.?info", "info:ark/12025/654xz321"),
        ("info:arxiv/hep-th/9901001v3", "info:arxiv/hep-th/9901001"),
        ("info:doi/10.1000/abc#abc", "info:doi/10.1000/ABC#abc"),
        ("info:hdl/2027/Abc", "info:hdl/2027/Abc"),
        ("info:lccn/75-425165//r75", "info:lccn/75425165"),
        ("info:oclcnum/(OCoLC)ocn000123", "info:oclcnum/123"),
        ("info:sici/a<b>", "info:sici/A%3CB%3E"),
        ("info:sid/Example.org:%3cA", "info:sid/example.org:%3Ca"),
    ],
)
def test_normalize(text, normal):
    assert info.normalize(text) == normal
    assert info.equivalent(text, normal)


@pytest.mark.parametrize(
    "text", ["info:ddc/22/eng//004.678", "info:bibcode/2003Icar..163..263Z", "info:x/", "info:x/a#?"]
)
def test_valid(text):
    assert info.is_valid(text)


@pytest.mark.parametrize("text", ["", "info:", "info:/a", "info:x/a?b", "info:x/%4", "info:x/é", "info:x/a#b#c"])
def test_invalid(text):
    assert not info.is_valid(text)


def test_errors_name_the_value():
    with pytest.raises(IdentifierError, match='"doi:1" is not an info: URI'):
        info.parse("doi:1")
    with pytest.raises(IdentifierError, match='"a/b" cannot be'):
        info.build("a/b", "c")


def test_the_registry_is_complete():
    assert len(NAMESPACES) == 29


@settings(derandomize=True, database=None, deadline=None)
@given(st.text(), st.none() | st.text())
def test_parse_undoes_build(identifier, fragment):
    uri = info.build("pii", identifier, fragment)
    assert info.is_valid(uri)
    assert info.parse(uri) == ("pii", identifier, fragment)
