import re

from prometheus_client.parser import text_string_to_metric_families

from tests.support.service import ok
from tests.support.waiting import wait_for


def test_the_openapi_pages_load_nothing_from_elsewhere(service):
    page = service.public.get(f"{service.url}/docs").text
    addresses = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert len(addresses) >= 2
    for address in addresses:
        assert re.match(r"/\w", address)
        assert service.public.get(service.url + address).status_code == 200


def test_an_answer_is_compressed_and_not_sent_twice(service):
    event = service.event()
    for _ in range(3):
        service.measure(service.camera(), event)
    address = f"/events/{event['id']}/sites"
    first = service.public.get(address)
    known = {"If-None-Match": first.headers["ETag"]}
    assert first.headers["Content-Encoding"] == "gzip"
    assert service.public.get(address, headers=known).status_code == 304
    service.measure(service.camera(), event)
    assert service.public.get(address, headers=known).status_code == 200


def test_metrics_give_the_queue_and_the_time_from_upload_to_map(service):
    service.measure(service.camera(), service.event())

    def figures():
        families = text_string_to_metric_families(service.admin.get(f"{service.url}/metrics").text)
        found = {family.name: family.samples for family in families}
        return found if found["shindocam_upload_to_map_seconds"] else None

    found = wait_for(figures)
    assert found["shindocam_upload_to_map_seconds"][0].value > 0
    assert len(found["shindocam_queue_depth"]) == 4
    assert ok(service.admin.get("/queue")).keys() == {"queued", "running", "oldest_wait_s"}


def test_an_unknown_address_is_a_problem_document(service):
    answer = service.public.get("/no-such-thing")
    assert (answer.status_code, answer.headers["Content-Type"]) == (404, "application/problem+json")
