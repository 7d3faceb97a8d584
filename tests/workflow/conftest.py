import pytest

from project import Project


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """The tiny study, run once. Tests must not change it."""
    project = Project(tmp_path_factory.mktemp("finished"))
    project.run()
    return project


@pytest.fixture
def again(finished, tmp_path):
    return Project(tmp_path, finished.folder)


@pytest.fixture
def fresh(tmp_path):
    return Project(tmp_path)
