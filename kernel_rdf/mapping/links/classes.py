"""DCMI's twelve types and DataCite's general types, as classes."""

import re

from kernel_rdf.model.namespaces import DCMITYPE, SCHEMA

# Each type's class in DCMI's vocabulary and in schema.org, whose own Text is a datatype.
_TYPES = {
    "Collection": ("Collection", "Collection"),
    "Dataset": ("Dataset", "Dataset"),
    "Event": ("Event", "Event"),
    "Image": ("Image", "ImageObject"),
    "InteractiveResource": ("InteractiveResource", ""),
    "MovingImage": ("MovingImage", "VideoObject"),
    "PhysicalObject": ("PhysicalObject", ""),
    "Service": ("Service", "Service"),
    "Software": ("Software", "SoftwareApplication"),
    "Sound": ("Sound", "AudioObject"),
    "StillImage": ("StillImage", "ImageObject"),
    "Text": ("Text", ""),
    # DataCite's. Model, Workflow and Other fit no class.
    "Audiovisual": ("MovingImage", "VideoObject"),
    "Award": ("", "Grant"),
    "Book": ("Text", "Book"),
    "BookChapter": ("Text", "Chapter"),
    "ComputationalNotebook": ("InteractiveResource", "SoftwareSourceCode"),
    "ConferencePaper": ("Text", "ScholarlyArticle"),
    "ConferenceProceeding": ("Text", ""),
    "DataPaper": ("Text", "ScholarlyArticle"),
    "Dissertation": ("Text", "Thesis"),
    "Film": ("MovingImage", "Movie"),
    "Instrument": ("PhysicalObject", ""),
    "Journal": ("Text", "Periodical"),
    "JournalArticle": ("Text", "ScholarlyArticle"),
    "OutputManagementPlan": ("Text", ""),
    "PeerReview": ("Text", "Review"),
    "Poster": ("", "Poster"),
    "Preprint": ("Text", "ScholarlyArticle"),
    "Presentation": ("", "PresentationDigitalDocument"),
    "Project": ("", "Project"),
    "Report": ("Text", "Report"),
    "Standard": ("Text", ""),
    "StudyRegistration": ("Text", ""),
}
_CLASSES_OF = {
    name.lower(): tuple(start + it for start, it in zip((DCMITYPE, SCHEMA), names, strict=True) if it)
    for name, names in _TYPES.items()
}
CLASSES = frozenset(iri for iris in _CLASSES_OF.values() for iri in iris)
_AROUND_NAME = re.compile(r"\A(?:https?://purl\.org/dc/dcmitype/|dcmitype:|\([a-z]{2}\) )|[ _-]|/.*", re.S)


def classes_of(text: str) -> tuple[str, ...]:
    """EZID puts a more specific type after a slash.

    >>> classes_of("still image/photograph")
    ('http://purl.org/dc/dcmitype/StillImage', 'https://schema.org/ImageObject')
    """
    return _CLASSES_OF.get(_AROUND_NAME.sub("", text.lower()), ())
