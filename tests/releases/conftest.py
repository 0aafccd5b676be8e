"""Each zip file here is what users of one release stored. See docs/architecture.md."""

import fnmatch
import zipfile
from pathlib import Path

import pytest
from packaging.version import Version

FROZEN_VERSIONS = sorted((path.stem for path in Path(__file__).parent.glob("*.zip")), key=Version)


def open_archive(version):
    return zipfile.ZipFile(Path(__file__).with_name(f"{version}.zip"))


@pytest.fixture
def release(version, tmp_path):
    """The release's files, extracted into the test's working directory."""
    with open_archive(version) as archive:
        archive.extractall(tmp_path)
    return tmp_path


def pytest_generate_tests(metafunc):
    """Parametrize `version` with each release, and `stored` with each of that release's examples.

    The marker `since_release` excludes the releases before its argument.
    """
    marker = metafunc.definition.get_closest_marker("since_release")
    versions = FROZEN_VERSIONS[FROZEN_VERSIONS.index(marker.args[0]) if marker else 0 :]
    if "stored" in metafunc.fixturenames:
        pairs = [(version, name) for version in versions for name in list_examples(version)]
        metafunc.parametrize(("version", "stored"), pairs)
    elif "version" in metafunc.fixturenames:
        metafunc.parametrize("version", versions)


def list_examples(version):
    with open_archive(version) as archive:
        results = fnmatch.filter(archive.namelist(), "results/*.json")
    return sorted(Path(name).stem for name in results)
