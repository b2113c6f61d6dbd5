"""Apache and nginx on loopback, serving one folder."""

import os
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

from tests.support import free_port, require_program, unavailable

_APACHE_MODULES = Path("/usr/lib/apache2/modules")


def apache_command(home, port, snippets):
    program = require_program("apache2")
    if not _APACHE_MODULES.is_dir():
        unavailable("Debian's Apache modules are not installed")
    names = ("mpm_event", "authz_core", "dir", "mime", "negotiation", "rewrite", "headers")
    modules = "\n".join(f"LoadModule {name}_module {_APACHE_MODULES}/mod_{name}.so" for name in names)
    (home / "apache.conf").write_text(f"""
        ServerRoot {home}
        ServerName 127.0.0.1
        Listen 127.0.0.1:{port}
        PidFile {home}/apache.pid
        DefaultRuntimeDir {home}
        ErrorLog {home}/error.log
        {modules}
        {"User #65534" if os.geteuid() == 0 else ""}
        {"Group #65534" if os.geteuid() == 0 else ""}
        TypesConfig /dev/null
        DocumentRoot {home}/root
        <Directory {home}/root>
            Options FollowSymLinks MultiViews
            AllowOverride FileInfo
        </Directory>
    """)
    return [program, "-f", home / "apache.conf", "-DFOREGROUND"]


def nginx_command(home, port, snippets):
    program = require_program("nginx")
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    temporary = " ".join(f"{kind}_temp_path {home}/{kind};" for kind in kinds)
    includes = " ".join(f"include {snippet};" for snippet in snippets)
    (home / "nginx.conf").write_text(f"""
        daemon off;
        master_process off;
        pid {home}/nginx.pid;
        events {{ }}
        http {{
            access_log off;
            {temporary}
            server {{ listen 127.0.0.1:{port}; root {home}/root; {includes} }}
        }}
    """)
    return [program, "-p", home, "-e", home / "error.log", "-c", home / "nginx.conf"]


@contextmanager
def serving(command_for, home, snippets):
    """The port of a server whose document root is `home/root`."""
    port = free_port()
    # Apache signals its whole process group when it stops.
    command = command_for(home, port, snippets)
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as server:
        try:
            for _ in range(1200):
                assert server.poll() is None, server.stderr.read()
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            yield port
        finally:
            server.terminate()
