"""The real `silapp` command in processes of its own, on a data folder of its own."""

import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class Installation:
    def __init__(self, folder, command=(sys.executable, "-m", "silapp"), cwd=ROOT, **environment):
        self.folder, self.command, self.cwd = Path(folder), list(command), cwd
        inherited = {key: value for key, value in os.environ.items() if not key.startswith("DJANGO_")}
        self.environment = {**inherited, "SILAPP_DATA_DIR": str(folder), **environment}
        self.logins, self.port, self.process = {}, 0, None

    def run(self, *arguments, **options):
        command = [*self.command, *map(str, arguments)]
        return subprocess.run(command, env=self.environment, cwd=self.cwd, capture_output=True, text=True, **options)

    def serve(self, *arguments):
        """Returns when it is ready. Started again, it takes the same port."""
        command = [*self.command, "serve", "--port", str(self.port), *arguments]
        self.process = subprocess.Popen(command, env=self.environment, cwd=self.cwd, stdout=subprocess.PIPE, text=True)
        for line in self.process.stdout:
            if login := re.fullmatch(r"  (\S+) +(\S+)\n", line):
                self.logins[login[1]] = login[2]
            if ready := re.search(r"ready at (http://\S+:(\d+))/", line):
                self.address, self.port = ready[1], int(ready[2])
                return self
        raise AssertionError(f"silapp serve ended with status {self.process.wait()}")

    def stop(self):
        if self.process:
            self.process.terminate()
            return self._ended()
        return None

    def kill(self):
        self.process.kill()
        self._ended()

    def _ended(self):
        process, self.process = self.process, None
        process.stdout.close()
        return process.wait(60)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()
