"""nginx, PgBouncer and other programs that operators bring. A test that lacks one is skipped."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
import sqlalchemy as sa

from tests.support.servers import free_port, is_listening, until


def program(name):
    found = shutil.which(name) or shutil.which(name, path="/usr/sbin")
    return found or pytest.skip(f"{name} is not installed; .ci/run names its Debian package")


class _Server:
    def _run(self, *command, **options):
        self.process = subprocess.Popen(list(map(str, command)), stderr=subprocess.DEVNULL, **options)
        until(lambda: self.process.poll() is not None or is_listening(self.port))
        assert self.process.poll() is None
        return self

    def close(self):
        self.process.kill()
        self.process.wait()


class Nginx(_Server):
    """Serves only under /planning/lanewise. An upstream that ends in a slash gets the path without that."""

    def __init__(self, folder):
        self._binary, self._folder, self.port = program("nginx"), folder, free_port()
        self.origin = f"http://127.0.0.1:{self.port}"
        self.url = f"{self.origin}/planning/lanewise"

    def start(self, upstream):
        folders = "".join(
            f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        (settings := self._folder / "nginx.conf").write_text(
            f"daemon off; master_process off; pid nginx.pid; events {{}} http {{ access_log off; {folders}"
            f"server {{ listen 127.0.0.1:{self.port}; location / {{ return 404; }}"
            f"location /planning/lanewise/ {{ proxy_pass {upstream}; }} }} }}"
        )
        return self._run(self._binary, "-p", self._folder, "-e", "stderr", "-c", settings)


class PgBouncer(_Server):
    """In transaction mode, with so few sessions that clients keep changing theirs."""

    def __init__(self, database_url):
        binary, behind, self.port = program("pgbouncer"), sa.make_url(database_url), free_port()
        self._folder = Path(tempfile.mkdtemp(prefix="lanewise-bouncer-", dir="/tmp"))
        self._folder.chmod(0o755)
        (settings := self._folder / "pgbouncer.ini").write_text(
            f"[databases]\nlanewise = host={behind.query['host']} dbname={behind.database} user=postgres\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {self.port}\nunix_socket_dir =\n"
            "auth_type = any\npool_mode = transaction\ndefault_pool_size = 3\nserver_round_robin = 1\n"
        )
        self.url = f"postgresql://postgres@127.0.0.1:{self.port}/lanewise"
        self._run(binary, settings, user="nobody" if os.geteuid() == 0 else None)

    def close(self):
        super().close()
        shutil.rmtree(self._folder)
