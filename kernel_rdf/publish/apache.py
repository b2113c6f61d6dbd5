"""The site's .htaccess. It finds its own folder in each request, so it works wherever the site is put."""

from kernel_rdf.publish import negotiation
from kernel_rdf.publish.documents import DOCUMENTS, PAGE
from kernel_rdf.publish.negotiation import Route, literal

_HEAD = """\
# Content negotiation for the Kernel vocabulary, written by kernel-rdf vocab build.
# It needs mod_rewrite and "AllowOverride FileInfo".

{types}

<IfModule mod_headers.c>
    <FilesMatch ^(?:{names})$>
        Header always set Access-Control-Allow-Origin "*"
    </FilesMatch>
    Header always set Access-Control-Allow-Origin "*" env=KERNEL_NEGOTIATED
    Header always merge Vary Accept env=KERNEL_NEGOTIATED
</IfModule>

RewriteEngine On

# A file that exists is served as it is.
RewriteCond %{{REQUEST_FILENAME}} -f
RewriteRule ^ - [L]
"""


def htaccess(routes: list[Route]) -> str:
    """The text of the file."""
    types = "\n".join(f'<Files {it.name}>\n    ForceType "{it.content_type}"\n</Files>' for it in DOCUMENTS)
    names = "|".join(literal(it.name.encode()) for it in DOCUMENTS)
    lines = [_HEAD.format(types=types, names=names), "# The type that the client likes best: a later match overrides."]
    for pattern in negotiation.PREFERENCES:
        lines += _set_if("%{HTTP:Accept}", pattern, "KERNEL_TYPE:%1")
    lines += ["", "# The file of that type.", f"RewriteRule ^ - [E=KERNEL_FILE:{negotiation.DEFAULT.name}]"]
    lines += _set_if("%{HTTP:Accept}", negotiation.DEFAULT_REFUSED, f"KERNEL_FILE:{negotiation.SECOND_DEFAULT.name}")
    for document, pattern in negotiation.MEDIA_TYPES.items():
        lines += _set_if("%{ENV:KERNEL_TYPE}", pattern, f"KERNEL_FILE:{document.name}")
    lines += ["", "# The redirects. %1 is this folder, and %2 the last segment, as the client spelled them."]
    for route in routes:
        lines += _redirects(route)
    return "\n".join(lines) + "\n"


def _set_if(variable: str, pattern: str, assignment: str) -> list[str]:
    return [f"RewriteCond {variable} {pattern} [NC]", f"RewriteRule ^ - [E={assignment}]"]


def _redirects(route: Route) -> list[str]:
    between = r"[^/?\s]+/+" * route.depth
    request = rf"RewriteCond %{{THE_REQUEST}} ^\S+\s+([^?\s]*/){between}([^/?\s]*)[?\s]"
    rule = f"RewriteRule ^{route.pattern}$ %1{{}} [R=303,NE,QSD,L,E=KERNEL_NEGOTIATED:1]"
    to_anchor = [f"RewriteCond %{{ENV:KERNEL_FILE}} ={PAGE.name}", request, rule.format(f"{PAGE.name}#%2")]
    return [*(to_anchor if route.to_anchor else []), request, rule.format("%{ENV:KERNEL_FILE}")]
