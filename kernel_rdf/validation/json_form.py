"""A problem as the commands write it in JSON."""

from kernel_rdf.errors.problems import Problem


def problem_as_json(problem: Problem) -> dict[str, object]:
    """The key `suggestion` is there only when there is one."""
    fields: dict[str, object] = {"severity": problem.severity, "code": problem.code, "message": problem.message}
    fields |= {"file": problem.source, "line": problem.line}
    return fields | {"suggestion": problem.suggestion} if problem.suggestion else fields
