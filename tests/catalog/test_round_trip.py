from hypothesis import given, settings
from hypothesis import strategies as st

from tests import strategies


@settings(max_examples=8)
@given(records=st.lists(strategies.records, min_size=1, max_size=12))
def test_any_records_come_back(catalog, records):
    # On a server the first load is mostly of new subjects, and the second replaces them all.
    for _ in range(2):
        catalog.load(records, replace=True)
        problems = []
        assert sorted(map(str, catalog.records(on_warning=problems.append))) == sorted(set(map(str, records)))
        assert problems == []
