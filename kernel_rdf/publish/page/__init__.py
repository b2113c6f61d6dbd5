"""index.html: one page, with no script and no outside resource."""

from kernel_rdf.publish.page.document import page_html

__all__ = ["page_html"]
