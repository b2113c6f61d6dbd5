"""Where each element is found in other people's RDF. The table in docs/crosswalk.md is checked against these rows.

A path is properties joined by `/`. `[Class]` after a property keeps only nodes of that class.
`marcrel:*` is any relator that no row names. Earlier rows win, and within a row earlier paths do.
"""

import re
from typing import NamedTuple

# fmt: off
ROWS = (
    # The first of these rows that gives anything is `who`. The rest go to the element named in `OTHERWISE`.
    ("author", "bibo:authorList bib:authors dc:creator marcrel:aut marcrel:cre schema:author schema:creator "
               "cinii:creator foaf:maker"),
    ("author", "bf:contribution[bf:PrimaryContribution]/bf:agent bf:contribution/bf:agent"),
    ("author", "marcrel:pht marcrel:art marcrel:cmp marcrel:ctg marcrel:drt marcrel:fmd marcrel:ive marcrel:dis "
               "marcrel:arc marcrel:inv marcrel:scl bibo:director schema:director schema:composer schema:byArtist "
               "z:artists z:directors z:programmers z:cartographers z:inventors z:presenters z:podcasters "
               "z:interviewees z:performers z:composers z:sponsors"),
    ("author", "bibo:editorList bib:editors bibo:editor marcrel:edt marcrel:pbd marcrel:com schema:editor"),
    ("author", "schema:contributor schema:illustrator marcrel:ill marcrel:prf"),
    ("publisher", "dc:publisher marcrel:pbl schema:publisher bf:provisionActivity/bf:simpleAgent "
                  "bf:provisionActivity/bf:agent cinii:publication/dc:publisher"),
    ("contributor", "dc:contributor bibo:contributorList bib:contributors bibo:translator z:translators "
                    "schema:translator marcrel:*"),

    # For these, the first path that gives anything is taken.
    ("what", "dc:title schema:name schema:headline bf:title[bf:Title] bf:title"),
    ("when", "dc:date dc:issued schema:datePublished prism:publicationDate prism:coverDate "
             "persee:dateOfPrintPublication rda:dateOfPublication cinii:publication/prism:publicationDate "
             "bf:provisionActivity[bf:Publication]/bf:date bf:provisionActivity[bf:Publication]/bf:simpleDate "
             "bf:provisionActivity/bf:date bf:provisionActivity/bf:simpleDate dc:created schema:dateCreated "
             "bf:originDate dc:dateCopyrighted bf:copyrightDate schema:copyrightYear edm:year schema:uploadDate "
             "dc:isPartOf[bibo:Issue]/dc:date dc:isPartOf[bibo:Issue]/dc:issued dc:isPartOf[bibo:EditedBook]/dc:date "
             "dc:isPartOf[bibo:Book]/dc:date schema:isPartOf[schema:PublicationIssue]/schema:datePublished"),
    ("in", "dc:isPartOf dc:isPartOf/dc:isPartOf schema:isPartOf schema:isPartOf/schema:isPartOf "
           "schema:isPartOf/schema:isPartOf/schema:isPartOf prism:publicationName "
           "cinii:publication/prism:publicationName bf:partOf bf:hasSeries bf:seriesStatement o:item_set"),
    ("volume", "bibo:volume prism:volume schema:volumeNumber dc:isPartOf/bibo:volume dc:isPartOf/prism:volume "
               "schema:isPartOf/schema:volumeNumber schema:isPartOf/schema:isPartOf/schema:volumeNumber "
               "cinii:publication/prism:volume"),
    ("issue", "bibo:issue prism:number schema:issueNumber dc:isPartOf/bibo:issue dc:isPartOf/prism:number "
              "schema:isPartOf/schema:issueNumber cinii:publication/prism:number"),
    ("pages", "bibo:pages bib:pages schema:pagination bibo:pageStart prism:startingPage schema:pageStart "
              "cinii:publication/prism:startingPage"),
    ("last page", "bibo:pageEnd prism:endingPage schema:pageEnd cinii:publication/prism:endingPage"),

    # For these, every path is taken.
    ("where", "dc:identifier bibo:doi prism:doi bibo:handle bibo:uri bibo:isbn13 bibo:isbn10 bibo:isbn bibo:issn "
              "schema:identifier schema:url schema:sameAs schema:isbn schema:issn schema:codeRepository "
              "bf:identifiedBy bf:electronicLocator edm:isShownAt dcat:landingPage cinii:url"),
    # Zotero puts an article's DOI on its journal.
    ("doi", "dc:isPartOf[bib:Journal]/dc:identifier dc:isPartOf[bibo:Issue]/bibo:doi"),
    ("about-what", "dc:subject schema:keywords schema:about dcat:keyword dcat:theme bf:subject foaf:topic"),
    ("about-when", "dc:temporal schema:temporalCoverage bf:temporalCoverage"),
    ("about-where", "dc:spatial schema:spatialCoverage schema:contentLocation bf:geographicCoverage"),
    ("about-how", "dc:description dc:abstract bibo:abstract schema:description schema:abstract bf:summary "
                  "cinii:description/cinii:notation"),
    ("type", "dc:type z:itemType schema:genre schema:additionalType bf:content bf:genreForm edm:type"),
    ("format", "dc:format dc:medium dc:extent schema:encodingFormat bf:extent"),
    ("source", "dc:source schema:isBasedOn"),
    ("language", "dc:language z:language schema:inLanguage bf:language"),
    ("relation", "dc:relation"),
    ("coverage", "dc:coverage"),
    ("rights", "dc:rights dc:license dc:accessRights schema:license edm:rights bf:usageAndAccessPolicy"),
)
# fmt: on
OTHERWISE = {"author": "contributor", "publisher": "publisher", "contributor": "contributor"}

_STEP = re.compile(r"([\w:*]+)(?:\[([\w:]+)\])?")


class Step(NamedTuple):
    """One property of a path, and the class that its value must have, if any."""

    name: str
    wanted_class: str


Path = tuple[Step, ...]


def _path(text: str) -> Path:
    return tuple(Step(*found) for found in _STEP.findall(text))


PARSED = tuple((element, tuple(map(_path, paths.split()))) for element, paths in ROWS)
FIRST_STEPS = frozenset(path[0].name for _, paths in PARSED for path in paths)
AUTHOR_PROPERTIES = frozenset(path[0].name for element, paths in PARSED if element == "author" for path in paths)
