import pytest
import rdflib

from kernel_rdf.publish.site import site_files


@pytest.fixture(scope="session")
def site():
    return site_files()


@pytest.fixture(scope="session")
def vocabulary(site):
    return rdflib.Graph().parse(data=site["kernel.ttl"], format="turtle")
