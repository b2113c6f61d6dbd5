"""The error for a data frame, whose column names would otherwise be taken for files or records."""

from kernel_rdf.errors import UsageError


def refuse_a_frame(given: object) -> None:
    """Say how a frame's rows become records."""
    if type(given).__name__ == "DataFrame":
        raise UsageError(
            'expected records, but got a DataFrame; pass map(Record.from_dict, frame.to_dict("records")) instead'
        )
