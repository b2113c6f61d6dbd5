"""Which subjects are records, and which other nodes are the same thing seen from another side."""

from functools import lru_cache

from kernel_rdf.mapping import kernel
from kernel_rdf.mapping.crosswalk.graph import KEPT, NODE_KINDS, Graph, Node
from kernel_rdf.mapping.crosswalk.rows import AUTHOR_PROPERTIES
from kernel_rdf.mapping.crosswalk.vocabularies import names
from kernel_rdf.model.statement import NO_BASE

_TITLES = names("dc:title schema:name headline bf:title")
_DATES = names("dc:date issued created")
AGENTS = names("""foaf:Person Organization Agent Group schema:Person Organization Corporation CollegeOrUniversity
    EducationalOrganization GovernmentOrganization ResearchOrganization NewsMediaOrganization NGO Library
    ArchiveOrganization LocalBusiness bf:Agent Person Organization Meeting edm:Agent dc:Agent pgterms:agent""")
_NEVER_RECORDS = AGENTS | names("""skos:Concept edm:Place TimeSpan WebResource dcat:Distribution Download CatalogRecord
    dc:LicenseDocument RightsStatement Location bf:AdminMetadata Item SecondaryInstance z:Attachment Collection bib:Memo
    schema:Place Country City PostalAddress ContactPoint PropertyValue DefinedTerm DataDownload Offer BreadcrumbList
    ListItem ItemList Language ComputerLanguage Grant MonetaryGrant Intangible ProductModel SearchAction Role
    pgterms:file pcdm:File dspace:Bitstream csvw:Table TableGroup Column""")
SERIALS = names("""bib:Journal Periodical Newspaper Series bibo:Journal Periodical Magazine Newspaper Series Issue
    schema:Periodical PublicationIssue PublicationVolume CreativeWorkSeries BookSeries Newspaper Blog WebSite
    PublicationSeries bf:Serial Series""")
# These are records only when nothing links to them.
_HELPERS = SERIALS | names("""void:Dataset dcat:DataService schema:DataCatalog bf:Hub o:Media
    bibo:Conference""")
_CATALOGUES = names("dcat:Catalog schema:DataCatalog DataFeed")

# From a record to another side of it, and from another side to the record.
_TO_SIDE = names("""bf:instanceOf schema:exampleOfWork frbr:embodimentOf expressionManifested workManifested
    rda:electronicReproductionOf""")
_FROM_SIDE = names("bf:hasInstance ore:proxyFor edm:aggregatedCHO")
# From a page or a list to what it presents.
_PRESENTS = names("""foaf:primaryTopic focus schema:mainEntity item itemListElement dataFeedElement dataset dcat:dataset
    o:item ore:describes ldp:contains""")
_PAGE_OF = names("foaf:primaryTopic focus")
_SAYS_NOTHING = names("schema:url sameAs owl:sameAs dcat:inSeries servesDataset bf:itemOf dc:isFormatOf")
_TO_PART = names("dc:hasPart schema:hasPart pcdm:hasMember ore:aggregates dspace:hasItem")
_TO_WHOLE = names("dc:isPartOf schema:isPartOf bf:partOf hasSeries pcdm:memberOf o:item_set dspace:isPartOfCollection")
_TO_HELPER = names("""dc:creator contributor publisher license rights rightsHolder format type language spatial temporal
    conformsTo accrualPeriodicity dcat:distribution accessService theme themeTaxonomy landingPage
    contactPoint dc:provenance foaf:page homepage
    schema:author creator publisher associatedMedia video audio
    funder license distribution encoding image logo thumbnail programmingLanguage includedInDataCatalog mainEntityOfPage
    o:media dspace:hasBitstream pcdm:hasFile edm:isShownAt isShownBy hasView object rights""")
_FULL_DESCRIPTION = 12  # properties
_CRATE_FILES = (NO_BASE + "ro-crate-metadata.json", NO_BASE + "ro-crate-metadata.jsonld")


class Selection:
    """Judges the subjects of one graph. In an `excerpt` of a graph, the links to a subject are not all known."""

    def __init__(self, graph: Graph, excerpt: bool) -> None:
        self._graph = graph
        self._excerpt = excerpt
        self._chief_instance = lru_cache(maxsize=KEPT)(self._find_chief_instance)
        self._is_described = lru_cache(maxsize=KEPT)(self._find_is_described)
        self._is_presenter = lru_cache(maxsize=KEPT)(self._find_is_presenter)
        self._work_serves = lru_cache(maxsize=KEPT)(lambda work: self._serves(graph.node(work)))
        roots = [root for name in _CRATE_FILES for root in graph.node(name).links(["schema:about"])]
        self._is_crate = bool(roots)
        self._crate_roots = {root for root in roots if graph.node(root).properties}

    def is_record(self, node: Node) -> bool:
        """Whether a subject is a thing that the file describes, and not one that serves a description."""
        if any(kernel.borrowed_term(statements[0][0]) for statements in node.properties.values()):
            return True
        if self._crate_roots:
            return node.id in self._crate_roots
        if node.is_a(_NEVER_RECORDS) or (self._is_crate and "schema:Dataset" not in node.classes):
            return False
        if not self._is_described(node.id):
            return self._is_untitled_record(node)
        if self._excerpt or "edm:ProvidedCHO" in node.classes:
            return True
        return not (self.is_side(node) or self._is_presenter(node.id) or self._serves(node) or self._is_extra(node))

    def sides_of(self, node: Node) -> list[Node]:
        """A record's own node, then the others that tell of the same thing. Those with a title come first."""
        others = {*node.links(_TO_SIDE), *(it for name, it in self._graph.links_to(node.id) if name in _FROM_SIDE)}
        sides = map(self._graph.node, sorted(others - {node.id}))
        return [node, *sorted(sides, key=lambda side: not side.has(_TITLES))]

    def is_side(self, node: Node) -> bool:
        """Whether what is said of a node goes to another one's record."""
        if node.has(_TO_SIDE):
            return False
        heads = [*node.links(_FROM_SIDE), *(it for name, it in self._graph.links_to(node.id) if name in _TO_SIDE)]
        return any(head != node.id and self._is_described(head) for head in heads)

    def _find_is_described(self, name: str) -> bool:
        node = self._graph.node(name)
        if not node.properties or node.is_a(_NEVER_RECORDS):
            return False
        if node.has(_TITLES) or "edm:ProvidedCHO" in node.classes:
            return True
        return "bf:Instance" in node.classes and any(side.has(_TITLES) for side in self.sides_of(node))

    def _is_untitled_record(self, node: Node) -> bool:
        creators = node.properties.get("dc:creator", [])
        says_more = any(it[2] not in NODE_KINDS for it in creators) or node.has(_DATES)
        if not ("dc:identifier" in node.properties or (creators and says_more)) or node.has(_PAGE_OF | _FROM_SIDE):
            return False
        return all(name in _PRESENTS or name == "schema:url" for name, _ in self._graph.links_to(node.id))

    def _find_is_presenter(self, name: str) -> bool:
        """Whether it is a page or a catalogue, and the file also describes what it presents."""
        node = self._graph.node(name)
        links = node.links(_PAGE_OF | {"o:item"})
        if node.is_a(_CATALOGUES) or not node.has(AUTHOR_PROPERTIES) or "schema:WebPage" in node.classes:
            links += node.links(_PRESENTS | _TO_PART if node.is_a(_CATALOGUES) else _PRESENTS - {"ldp:contains"})
        return any(link != name and self._is_described(link) for link in links)

    def _serves(self, node: Node) -> bool:
        links = self._graph.links_to(node.id)
        wholes, presenters = set(node.links(_TO_WHOLE)), set(node.links(_PAGE_OF | _PRESENTS))
        served = False
        for name, subject in links:
            if name in _PRESENTS and (not self._is_described(subject) or self._is_presenter(subject)):
                return False
            # An untitled page about a thing, as WorldCat has for each book.
            if name == "schema:about" and not self._is_described(subject):
                continue
            if name in _TO_SIDE or name in _FROM_SIDE or name in _SAYS_NOTHING or subject in presenters:
                continue
            # A whole and its part that link to each other are judged by the link from the part.
            if not (name in _TO_PART and subject in wholes):
                served = served or self._link_makes_helper(self._graph.node(subject), name, node)
        return served

    def _link_makes_helper(self, source: Node, name: str, node: Node) -> bool:
        if name in _TO_HELPER:
            return True
        is_described = self._is_described(source.id)
        if not is_described and not self._leads_from_elsewhere(source, node):
            return False
        if node.is_a(_HELPERS):
            return not (source.is_a(_HELPERS) and name not in _TO_WHOLE and self._is_as_full(node, source))
        has_author = node.has(AUTHOR_PROPERTIES)
        if name in _TO_WHOLE:
            return is_described and not (has_author and self._is_as_full(node, source))
        if name in _TO_PART:
            return is_described and not (has_author or source.is_a(_CATALOGUES) or self._is_as_full(node, source))
        # schema.org and BIBFRAME describe what they cite or relate to, creator and all. Dublin Core seldom does.
        if "dc:title" in node.properties and (has_author or node.has(_DATES)):
            return False
        if is_described:
            return not self._is_as_full(node, source)
        return node.id.startswith("_:") or len(node.properties) < _FULL_DESCRIPTION

    def _leads_from_elsewhere(self, source: Node, node: Node) -> bool:
        """Whether an untitled node is a step on the way from another thing, as a list or a relation is."""
        return not source.is_a(_NEVER_RECORDS) and any(it != node.id for _, it in self._graph.links_to(source.id))

    @staticmethod
    def _is_as_full(node: Node, other: Node) -> bool:
        """Whether a node has an address, and nearly as many properties as the one that links to it."""
        return not node.id.startswith("_:") and 4 * len(node.properties) >= 3 * len(other.properties)

    def _is_extra(self, node: Node) -> bool:
        """Whether it is an instance of a work that is only cited, or a further instance that is no edition."""
        if "bf:Instance" not in node.classes:
            return False
        works = [side.id for side in self.sides_of(node)[1:]]
        if "bf:provisionActivity" in node.properties and "bf:adminMetadata" in node.properties:
            return False
        if any(map(self._work_serves, works)):
            return True
        return "bf:provisionActivity" not in node.properties and any(
            self._chief_instance(it) != node.id for it in works
        )

    def _find_chief_instance(self, work: str) -> str:
        found = self._graph.node(work).links(["bf:hasInstance"])
        found += (it for name, it in self._graph.links_to(work) if name == "bf:instanceOf")

        def rank(name: str) -> tuple[bool, bool, int, str]:
            node = self._graph.node(name)
            return node.is_a(_NEVER_RECORDS), "bf:provisionActivity" not in node.properties, -len(node.properties), name

        return min(found, key=rank, default="")
