"""A search as it stands in an address."""

from typing import TYPE_CHECKING, NamedTuple, cast

from kernel_rdf.catalog import Catalog, SearchPage
from kernel_rdf.catalog.search.ordering import Sort
from kernel_rdf.errors import UsageError
from kernel_rdf.web.settings import SEARCH_CHARACTERS

if TYPE_CHECKING:
    from starlette.datastructures import QueryParams

TYPED = ("q", "who", "when")
FACETS = ("creator", "subject", "type", "decade")
_LONGEST_FACET_VALUES = 8000


class Search(NamedTuple):
    """The fields that are filled in, but for the page and the format."""

    fields: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, given: "QueryParams") -> "Search":
        """Only a facet may be repeated."""
        fields = [(name, given.get(name, "").strip()) for name in TYPED]
        fields += dict.fromkeys((name, value) for name, value in given.multi_items() if name in FACETS)
        return cls(tuple(field for field in [*fields, ("sort", given.get("sort", ""))] if field[1]))

    def get(self, name: str) -> str:
        """One field, or ""."""
        return dict(self.fields).get(name, "")

    @property
    def narrowing(self) -> list[tuple[str, str]]:
        """The facets' values that have been chosen."""
        return [field for field in self.fields if field[0] in FACETS]

    def adding(self, name: str, value: object) -> "Search":
        """With one more field."""
        return Search((*self.fields, (name, str(value))))

    def without(self, name: str, value: str | None = None) -> "Search":
        """Without a field, or without one of its values."""
        return Search(tuple(it for it in self.fields if it[0] != name or value not in (None, it[1])))

    def run(self, catalog: Catalog, *, limit: int, offset: int = 0, facets: bool = False) -> SearchPage:
        """A stretch of what it finds."""
        if sum(len(self.get(name)) for name in TYPED) > SEARCH_CHARACTERS:
            raise UsageError(f"a search takes at most {SEARCH_CHARACTERS} characters")
        if sum(len(value) for _, value in self.narrowing) > _LONGEST_FACET_VALUES:
            raise UsageError(f"the values that narrow a search take at most {_LONGEST_FACET_VALUES:,} characters")
        creator, subject, kind, decade = ([value for name, value in self.fields if name == it] for it in FACETS)
        return catalog.search(
            self.get("q"),
            who=self.get("who"),
            when=self.get("when") or None,
            creator=creator,
            subject=subject,
            type=kind,
            decade=decade,
            sort=cast(Sort, self.get("sort") or "relevance"),
            facets=facets,
            limit=limit,
            offset=offset,
        )
