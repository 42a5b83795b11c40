"""Two gunicorn instances behind nginx under a sub-path, sharing one Redis: the real programs, on loopback."""

import http.client
import re
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from types import SimpleNamespace

import pytest
from redis import Redis

from components.present import documents
from engine.base import limits
from engine.runtime.warming import warm_up
from engine.scenarios.scenario import Scenario
from tests import servers
from tests.browser import steps
from tests.clients import CALLBACK, Client, callback_body

pytestmark = pytest.mark.skipif(
    not (servers.installed("nginx") and servers.installed("redis-server")), reason="needs nginx and redis-server"
)
PREFIX = "/health/epiroute"
SECRET = "Hotspotnagar"


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """The tests share it, and the last two break it."""
    folder = tmp_path_factory.mktemp("cluster")
    warm_up()  # or else each instance would compile
    with ExitStack() as stack:
        log, redis = stack.enter_context((folder / "log").open("a")), stack.enter_context(servers.redis())
        settings = {
            "EPIROUTE_URL_PREFIX": PREFIX,
            "EPIROUTE_CACHE_URL": f"redis://127.0.0.1:{redis.port}",
            "WEB_CONCURRENCY": "1",
        }
        replicas = [
            stack.enter_context(servers.gunicorn(log, EPIROUTE_CACHE_DIR=str(folder / name), **settings))
            for name in ("first", "second")
        ]
        for replica in replicas:
            servers.wait_until_healthy(replica.address, replica.process)
        proxy = stack.enter_context(servers.nginx(replicas, log))
        yield SimpleNamespace(site=proxy.address + PREFIX, replicas=replicas, redis=redis, log=folder / "log")


def test_one_replica_serves_what_the_other_computed(cluster):
    store = Redis("127.0.0.1", cluster.redis.port)
    first, second = (Client(replica.address) for replica in cluster.replicas)
    computed = first.ask("/api/v1/airborne/contour?points=7")
    assert computed.status == 200
    store.config_resetstat()
    assert second.ask("/api/v1/airborne/contour?points=7").json == computed.json
    assert store.info("stats")["keyspace_hits"] > store.info("stats")["keyspace_misses"] == 0


def test_the_longest_shareable_link_gets_through(cluster):
    link = "/airborne?v=1&utm_source=".ljust(limits.SHAREABLE_LINK_CHARACTERS, "x")
    assert [Client(cluster.site).ask(path).status for path in (link, f"/api/v1{link}")] == [200, 200]


def test_posts_that_are_too_large_are_refused_and_shut_nobody_out(cluster):
    def status(path, body=None):
        with closing(Client(cluster.site)) as client:
            return client.ask(path, body).status

    with ThreadPoolExecutor(4) as users:
        assert set(users.map(status, ["/api/v1/run"] * 12, [b" " * 5_000_000] * 12)) == {413}
    assert status("/healthz") == 200
    assert not re.search(r"\b502(,|$)", cluster.log.read_text(), re.MULTILINE)  # nor was any passed on for failing


def test_a_page_works_under_the_sub_path(cluster, browser):
    faults = []
    with browser.new_page() as page:
        page.set_default_timeout(120_000)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("request", lambda request: request.url.startswith(f"{cluster.site}/") or faults.append(request.url))
        page.goto(f"{cluster.site}/airborne")
        before = steps.result(steps.settled(page))
        steps.enter(page, "mask_compliance", "35")
        after = steps.result(page)
        assert after != before
        page.wait_for_url(f"{cluster.site}/airborne?v=1&mask_compliance=0.35")
        page.reload()
        assert steps.result(steps.settled(page)) == after
        assert not faults


def test_no_log_holds_what_was_sent(cluster):
    client = Client(cluster.site)
    assert client.ask(f"/api/v1/airborne?district={SECRET}").status == 400
    assert client.ask(CALLBACK, callback_body({"model": SECRET})).status == 400
    assert client.ask("/_table/planner/regions", f"name,population\n{SECRET},5".encode()).status == 200
    with socket.create_connection(("127.0.0.1", cluster.replicas[0].port)) as raw:
        raw.sendall(f"GET /airborne?district={SECRET}\r\n\r\n".encode())  # gunicorn would quote this faulty line
        assert b" 400 " in raw.recv(100)
    log = cluster.log.read_text()
    assert f"GET {PREFIX}/api/v1/airborne 400" in log
    assert "Invalid request" in log
    assert SECRET not in log


def test_every_answer_arrives_and_is_right_while_an_instance_and_then_redis_are_killed(cluster):
    links = [f"/airborne?mask_compliance={number / 100}" for number in range(1, 81)]
    expected = {link: documents.result(Scenario.from_link(link)) for link in links}
    kills = {40: cluster.replicas[0], 100: cluster.redis}

    def ask(numbered):
        number, link = numbered
        if number in kills:
            kills[number].kill()
        request = ("/api/v1/run", expected[link]["scenario"]) if number % 3 else (f"/api/v1{link}&utm_id={SECRET}",)
        with closing(Client(cluster.site)) as client:
            try:
                reply = client.ask(*request)
            except http.client.IncompleteRead:  # no proxy can resend half an answer; a page asks again too
                reply = client.ask(*request)
        assert reply.status == 200
        assert documents.as_json(reply.json) == documents.as_json(expected[link])

    with ThreadPoolExecutor(6) as users:
        list(users.map(ask, enumerate(links * 2)))
    log = cluster.log.read_text()
    assert "502, 200" in log  # nginx met the dead instance, and passed the request on
    assert "Working without the cache at EPIROUTE_CACHE_URL" in log
    assert SECRET not in log


def test_sigterm_stops_an_instance_and_its_helper_cleanly(cluster):
    survivor = cluster.replicas[1].process
    started = servers.family(survivor.pid)
    assert len(started) == 3
    survivor.terminate()
    assert survivor.wait(30) == 0
    assert servers.have_ended(started)
