import subprocess
import sys

import pytest

from kernel_rdf.errors import IdentifierError
from kernel_rdf.identifiers import isbn, issn


@pytest.mark.parametrize("text", ["0259-000X", "0259000x", " ISSN 0259 000X ", "URN:issn:0259-000x"])
def test_issn_spellings(text):
    assert (issn.normalize(text), issn.display(text)) == ("urn:ISSN:0259-000X", "ISSN 0259-000X")
    assert issn.equivalent(text, "0259-000X")


@pytest.mark.parametrize("text", ["080442957x", "ISBN-10: 0-8044-2957-X", "978 0 8044 2957 3"])
def test_isbn_spellings(text):
    assert (isbn.normalize(text), isbn.display(text)) == ("urn:ISBN:9780804429573", "ISBN 978-0-8044-2957-3")


@pytest.mark.parametrize("scheme", [issn, isbn])
@pytest.mark.parametrize("text", ["", "1560-1561", "0306406153", "4006381333931", "\uff11560-1560", "X" * 10])
def test_junk_is_refused_by_every_verb(scheme, text):
    assert not scheme.is_valid(text)
    assert not scheme.equivalent(text, text)
    with pytest.raises(IdentifierError, match=text or '""'):
        scheme.display(text)


def test_stdnum_is_not_loaded_until_a_number_is_checked(pytestconfig):
    script = "import sys, kernel_rdf.identifiers as i; i.normalize('PMID 1'); sys.exit('stdnum' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], cwd=pytestconfig.rootpath).returncode == 0
