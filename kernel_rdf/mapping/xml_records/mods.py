"""MODS. Only a record's own children count: what stands in `relatedItem` or `subject` is about something else."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from kernel_rdf.dates import read_date
from kernel_rdf.mapping.xml_records.draft import Draft, Leftovers
from kernel_rdf.mapping.xml_records.punctuation import bare_date, without_closing_marks
from kernel_rdf.mapping.xml_records.roles import role_of
from kernel_rdf.mapping.xml_records.spelling import agent_address, enumeration, labelled, marked, personal_name
from kernel_rdf.mapping.xml_records.trees import text_at, text_of, texts_at

_TEXTS = {
    "abstract": "about-how",
    "tableOfContents": "about-how",
    "note": "note",
    "typeOfResource": "type",
    "genre": "type",
    "accessCondition": "rights",
    "originInfo/publisher": "publisher",
    "originInfo/agent/namePart": "publisher",
    "physicalDescription/extent": "format",
    "physicalDescription/internetMediaType": "format",
    "recordInfo/recordIdentifier": "meta-what",
}
_PLACED = {path.partition("/")[0] for path in _TEXTS} | {
    "titleInfo", "name", "identifier", "location", "language", "subject", "relatedItem", "part",
}  # fmt: skip
_SUBJECTS = {"name": "about-who", "temporal": "about-when", "geographic": "about-where",
             "hierarchicalGeographic": "about-where"}  # fmt: skip
_DATES = ("originInfo/dateIssued", "originInfo/dateCreated", "originInfo/copyrightDate", "part/date")
# An article's date is often that of its issue. A collection's dates are not its items'.
_DATES_OF_HOST = ("part/date", "originInfo/dateIssued")
_LATER_EVENTS = ("digitization", "digitisation", "capture", "distribution", "manufacture")


def drafts_of(mods: Element, leftovers: Leftovers) -> list[Draft]:
    draft = Draft()
    leftovers.unplaced.update(it.tag for it in mods if it.tag not in _PLACED)
    titles = sorted(mods.iterfind("titleInfo"), key=lambda it: (it.get("usage") != "primary", bool(it.get("type"))))
    draft.titles = [marked(_title(it), it.get("xml:lang")) for it in titles]
    for name in mods.iterfind("name"):
        identifiers = [name.get("valueURI", ""), name.get("xlink:href", ""), *_name_identifiers(name)]
        role = role_of(texts_at(name, "role/roleTerm"))
        if name.get("usage") == "primary" and role == "contributor":
            role = "creator"
        draft.add_agent(role, _name(name), [it.strip() for it in identifiers if it.startswith("http")])
    for path, label in _TEXTS.items():
        draft.add_all(label, texts_at(mods, path))
    draft.add_all("rights", (" ".join(it.get("xlink:href", "").split()) for it in mods.iterfind("accessCondition")))
    for language in mods.iterfind("language"):
        draft.add("language", text_at(language, "languageTerm[@type='code']") or text_at(language, "languageTerm"))
    for subject in mods.iterfind("subject"):
        _add_subject(draft, subject)
    draft.date = _date(mods)
    _add_identifiers_and_hosts(draft, mods, leftovers)
    return [draft]


def _title(info: Element) -> str:
    article, title = text_at(info, "nonSort"), text_at(info, "title")
    title = article + " " * (bool(article) and article[-1] not in "'’-") + title
    for mark, path in ((": ", "subTitle"), (". ", "partNumber"), (". ", "partName")):
        for text in texts_at(info, path):
            title = title.rstrip(" :.,") + mark * bool(title) + text.lstrip(": ")
    return title.rstrip(" /:;")


def _name(name: Element) -> str:
    def parts(kind: str | None) -> list[str]:
        return [text for it in name.iterfind("namePart") if (it.get("type") or None) == kind and (text := text_of(it))]

    joint = ", " if name.get("type") == "personal" else ". "
    whole = joint.join(it.rstrip(",") for it in parts(None)).replace("..", ".")
    family, given = " ".join(parts("family")), " ".join(parts("given"))
    main = personal_name(family, given) if family else personal_name(whole, given * (given not in whole))
    further = (it.strip(" ,") for it in (*parts("termsOfAddress"), *parts("date")))
    return without_closing_marks(personal_name(main, "", *further) if main else text_at(name, "displayForm"))


def _name_identifiers(name: Element) -> Iterator[str]:
    for element in name.iterfind("nameIdentifier"):
        yield agent_address(text_of(element), element.get("type", ""))


def _add_subject(draft: Draft, subject: Element) -> None:
    parts = [(it.tag, text) for it in subject if (text := _heading(it))]
    # Under an authority the parts make one heading. Without one they are often a list of keywords.
    if parts and subject.get("authority", "").startswith(("lc", "mesh", "rvm")):
        parts = [(parts[0][0], "--".join(text for _, text in parts))]
    for tag, text in parts or [("topic", "" if len(subject) else text_of(subject))]:
        draft.add(_SUBJECTS.get(tag, "about-what"), text)


def _heading(part: Element) -> str:
    if part.tag in ("cartographics", "geographicCode"):
        return ""
    if part.tag in ("name", "titleInfo"):
        return _name(part) if part.tag == "name" else _title(part)
    return "--".join(filter(None, map(text_of, part))) or text_of(part)


def _date(mods: Element) -> str:
    for origin in mods.findall("originInfo"):
        if origin.get("eventType", "").lower() in _LATER_EVENTS or text_at(origin, "edition") == "[Electronic ed.]":
            mods.remove(origin)
    hosts = [it for it in mods.iterfind("relatedItem[@type='host']") if _is_publication(it, mods)]
    places = [(mods, path) for path in _DATES] + [(host, path) for host in hosts for path in _DATES_OF_HOST]
    stated = ""
    for holder, path in [*places, (mods, "originInfo/dateOther[@keyDate='yes']")]:
        dates = [it for it in holder.iterfind(path) if text_of(it)]
        for date in sorted(dates, key=lambda it: (it.get("point") == "end", it.get("keyDate") != "yes")):
            text = bare_date(text_of(date))
            end = next((text_of(it) for it in dates if it.get("point") == "end"), "")
            if date.get("point") == "start" and end and end != text:
                text = f"{text}/{'..' if end == '9999' or 'u' in end else end}"
            elif date.get("qualifier") == "approximate" and text.isdigit():
                text += "~"
            if read_date(text).earliest is not None:
                return text
            stated = stated or text
    return stated


def _is_publication(host: Element, mods: Element) -> bool:
    has_numbering = any(it.find("part") is not None for it in (host, mods))
    return has_numbering or bool(text_at(host, "originInfo/publisher") and host.find("name") is not None)


def _add_identifiers_and_hosts(draft: Draft, mods: Element, leftovers: Leftovers) -> None:
    is_part = mods.find("relatedItem[@type='host']") is not None
    is_serial = not is_part and text_at(mods, "originInfo/issuance") in ("serial", "continuing", "integrating resource")
    numbers = []
    for scheme, text in _identifiers(mods):
        if scheme == "issn" and not is_serial:
            numbers.append(text)
        else:
            draft.add_identifier(text)
    urls = [
        it for it in mods.iterfind("location/url") if it.get("access") != "preview" and "iiif" not in it.get("note", "")
    ]
    for url in sorted(urls, key=lambda it: ("primary" not in it.get("usage", ""), it.get("access") == "raw object")):
        draft.add_identifier(text_of(url))
    for related in mods.iterfind("relatedItem"):
        title = next(map(_title, related.iterfind("titleInfo")), "")
        if title and related.get("type") in ("host", "series"):
            numbers += [text for scheme, text in _identifiers(related) if scheme in ("issn", "isbn")]
            part = related.find("part")
            draft.add_host(title, numbers, _enumeration(mods.find("part") if part is None else part))
            numbers = []
        elif text := title or text_at(related, "location/url") or text_at(related, "identifier"):
            draft.add("relation", text)
        else:
            leftovers.unplaced["relatedItem"] += 1
    draft.add_host("", numbers)


def _identifiers(item: Element) -> Iterator[tuple[str, str]]:
    for element in item.iterfind("identifier"):
        if (text := text_of(element)) and element.get("invalid") != "yes":
            scheme = element.get("type", "").lower()
            scheme = "issn" if "issn" in scheme else scheme
            yield scheme, labelled(text, scheme)


def _enumeration(part: Element | None) -> str:
    if part is None:
        return ""

    def number(*kinds: str) -> str:
        return next(filter(None, (text_at(part, f"detail[@type='{kind}']/number") for kind in kinds)), "")

    first_page = text_at(part, "extent/start") or number("page")
    return enumeration(number("volume"), number("issue", "number"), first_page, text_at(part, "extent/end"))
