"""What `kernel-rdf vocab build` does."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from kernel_rdf.errors.problems import ProblemHandler
from kernel_rdf.files.opening import Source
from kernel_rdf.pipeline.options import ReadOptions, reading_from
from kernel_rdf.publish import apache, folder, nginx
from kernel_rdf.publish.edition import Edition, checked_base, checked_license, checked_words
from kernel_rdf.publish.local_labels import labels_in
from kernel_rdf.publish.negotiation import routes_of
from kernel_rdf.publish.site import files_of


def build_vocabulary(
    directory: str | os.PathLike[str],
    *,
    base: str | None = None,
    labels: Source | Iterable[Source] = (),
    label_namespace: str | None = None,
    map: Source | None = None,
    title: str | None = None,
    publisher: str | None = None,
    license: str | None = None,
    force: bool = False,
    dialect: Literal["erc", "ezid", "plain"] | None = None,
    encoding: str | None = None,
    public_only: bool = False,
    on_warning: ProblemHandler | None = None,
    on_error: ProblemHandler | None = None,
) -> list[Path]:
    """Write the vocabulary's site into a folder, and return the paths of its files.

    `base` is the URL at which the folder will be served. The local labels of the records in `labels` are described
    too, under the IRIs that `convert` gives them with the same `label_namespace`. A `map` adds its labels, their
    definitions and shapes. `title`, `publisher` and `license` (a URL) are the site's own. Without `force`, nothing is
    written if that would replace a file that no earlier build wrote, or one that was edited since.
    """
    target = folder.checked_directory(directory)
    address = checked_base(base)
    about = checked_words(title, "title"), checked_words(publisher, "publisher"), checked_license(license)
    options = ReadOptions(
        map=map,
        label_namespace=label_namespace,
        dialect=dialect,
        encoding=encoding,
        public_only=public_only,
        on_warning=on_warning,
        on_error=on_error,
    )
    reading, reporter = reading_from(None, options)
    rules = reading.map.rules if reading.map else ()
    edition = Edition(address, reading.label_namespace, labels_in(labels, reading, reporter), rules, *about)
    routes = routes_of(edition, reporter)
    settings = {".htaccess": apache.htaccess(routes), "nginx.conf": nginx.snippet(edition.folder_path, routes)}
    files = files_of(edition) | {name: text.encode() for name, text in settings.items()}
    folder.write_files(target, files, force)
    return [target / name for name in files]
