import pytest

from tests.parallel.cluster import Cluster


def _cluster(tmp_path_factory, pytestconfig):
    pytest.importorskip("distributed")
    started = Cluster(tmp_path_factory.mktemp("dask"), pytestconfig.rootpath)
    yield started
    started.close()


lasting_cluster = pytest.fixture(_cluster, scope="module", name="lasting_cluster")
empty_cluster = pytest.fixture(_cluster, name="empty_cluster")


@pytest.fixture
def cluster(lasting_cluster):
    lasting_cluster.keep_workers(2)
    return lasting_cluster
