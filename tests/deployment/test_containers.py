"""What can be held true of the container files without building them."""

import re

from silapp.system_packages import PANGO
from tests.deployment.test_settings import documented
from tests.support.server import ROOT

COMPOSE, DOCKERFILE, IGNORED = (
    (ROOT / name).read_text(encoding="utf-8") for name in ("docker-compose.yml", "Dockerfile", ".dockerignore")
)


def test_compose_passes_on_every_setting_of_a_server_and_has_no_default_secret():
    passed = set(re.findall(r"^    (DATABASE_URL|SILAPP_\w+):", COMPOSE, re.M))
    not_for_containers = {"SILAPP_DATA_DIR", "SILAPP_POSTGRES_BIN", "SILAPP_BACKUP_PASSPHRASE", "SILAPP_CHROMIUM"}
    assert documented() ^ passed == not_for_containers
    secrets = re.findall(r"(?:PASSWORD|SECRET|SECRET_KEY): (.+)", COMPOSE)
    assert [value.partition("?")[0] for value in secrets] == ["${SILAPP_DATABASE_PASSWORD:"] * 2


def test_the_image_gets_every_package_and_what_the_pdfs_need():
    packages = {path.parent.name for path in ROOT.glob("*/__init__.py")} - {"tests", "benchmarks"}
    assert packages | {"templates", "static"} <= set(re.findall(r"^!(.+)", IGNORED, re.M))
    assert set(PANGO.packages["apt-get"].split()) <= set(DOCKERFILE.split())
