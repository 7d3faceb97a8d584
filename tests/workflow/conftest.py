import fcntl
import os
import pickle

import pytest

from project import Project


@pytest.fixture(scope="session")
def finished(tmp_path_factory, worker_id):
    """The tiny study, run once for all workers. Tests must not change it."""
    base = tmp_path_factory.getbasetemp()
    shared = base if worker_id == "master" else base.parent
    with open(shared / "finished.pickle", "a+b") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        if not os.fstat(file.fileno()).st_size:
            project = Project(tmp_path_factory.mktemp("finished"))
            project.run()
            pickle.dump(project, file)
        file.seek(0)
        return pickle.load(file)


@pytest.fixture
def again(finished, tmp_path):
    return Project(tmp_path, finished.folder)


@pytest.fixture
def fresh(tmp_path):
    return Project(tmp_path)
