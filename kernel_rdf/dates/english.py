"""The English words that may stand beside a year. Any other word may change what the number means."""

from kernel_rdf.dates.points import MONTHS

# What happened at the date, or how sure it is.
EVENTS = frozenset(
    """
    accepted accessed accessioned acquired added adopted amended annual approved archived available born broadcast built
    bulk inclusive predominantly
    captured collected compiled completed composed copied copyright copyrighted corrected created date dated dates
    defended delivered deposited died digitised digitized distributed drafted drawn ed edited edition engraved
    established filed filmed first fl founded imprint impression issued last made manufactured modified original
    originally painted performed phonogram photographed posted postmark postmarked presented printed printing produced
    pub publ publication published received recorded registered reissue reissued release released renewed repr reprint
    reprinted republished retrieved rev revised revision scanned sent signed submitted surveyed taken translated undated
    update updated uploaded version viewed written
    apparently estimated inferred likely maybe perhaps possibly presumably prob probably uncertain
    """.split()  # noqa: SIM905
)
PARTS_OF_A_YEAR = frozenset(
    """
    spring summer autumn fall winter early mid middle late beginning start end half part quarter q semester term season
    session second third fourth christmas easter thanksgiving halloween
    """.split()  # noqa: SIM905
).union(MONTHS)
LINKS = frozenset({"to", "through", "thru", "until", "till", "and", "or"})
_OTHERS = frozenset(
    """
    about approx approximately around c ca circa cop p ad ce between during from in of on the
    academic calendar fiscal fy school year day week morning afternoon evening night noon
    monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs fri sat sun
    """.split()  # noqa: SIM905
)
WORDS = EVENTS | PARTS_OF_A_YEAR | LINKS | _OTHERS
