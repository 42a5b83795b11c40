import os
import pickle
import shutil
import socket
import sqlite3
import stat
import subprocess
import sys
from contextlib import closing
from datetime import date

import diskcache
import numpy as np
import pytest
from redis import Redis

from engine.base.paths import ROOT
from engine.readers.public.installed import STATES
from engine.results.encoding import decode, encode
from engine.results.result import Figure, Quantity
from engine.runtime import cache
from tests import servers

SMALL, LARGE = 10, 10_000  # diskcache keeps the one in its database and the other in a file
needs_redis = pytest.mark.skipif(not servers.installed("redis-server"), reason="needs redis-server")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("EPIROUTE_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


def computed(name="a", size=SMALL):
    """Whether the result had to be computed. Either way it must be right."""
    calls = []
    result = cache.remembered([name, size], lambda: calls.append(name) or [name, np.arange(size, dtype=float)])
    assert result[0] == name
    assert np.array_equal(result[1], np.arange(size))
    return bool(calls)


def change_database(folder, statement, *values):
    with closing(sqlite3.connect(folder / "results" / "cache.db")) as database, database:
        assert database.execute(statement, values).rowcount


@pytest.mark.parametrize("size", [SMALL, LARGE])
def test_a_result_is_computed_once_for_each_description(size):
    assert [computed(name, size) for name in "abab"] == [True, True, False, False]


def test_only_its_owner_can_enter_the_folder(folder):
    computed()
    assert stat.S_IMODE(folder.stat().st_mode) == 0o700


def test_results_survive_encoding_exactly():
    values = np.array([[0.1, np.nan], [1e-300, -np.inf]]).T
    figure = Figure(Quantity("दिल्ली", "date"), date(2020, 3, 25))
    again, same_figure, count = decode(encode([values, figure, np.int64(7)]))
    assert np.array_equal(again, values, equal_nan=True)
    assert (same_figure, count) == (figure, 7)


def test_only_the_classes_of_a_result_go_in_or_come_out():
    with pytest.raises(TypeError):
        encode(cache._Folder("."))
    with pytest.raises(KeyError):
        decode(encode({"\x00": "Path"}))


def test_results_of_an_older_engine_are_never_served(monkeypatch):
    computed()
    monkeypatch.setattr(cache, "ENGINE_VERSION", "newer")
    assert computed()


def test_the_version_follows_the_code_and_tables_and_not_their_place(tmp_path):
    for part in ("engine", "data"):
        shutil.copytree(ROOT / part, tmp_path / part, ignore=shutil.ignore_patterns("__pycache__"))

    def version(changed=None):
        if changed:
            with (tmp_path / changed).open("a") as file:
                file.write("\n")
        command = [sys.executable, "-c", "from engine.runtime.cache import *; print(ENGINE_VERSION)"]
        return subprocess.check_output(command, cwd=tmp_path, text=True).strip()

    versions = [version(), version("engine/models/airborne/equations.py"), version("data/repatriation/rates.csv")]
    assert versions[0] == cache.ENGINE_VERSION
    assert len(set(versions)) == 3


def test_installing_reported_series_renews_the_results(tmp_path, monkeypatch):
    monkeypatch.setenv("EPIROUTE_DATA_DIR", str(tmp_path))
    computed()
    (tmp_path / STATES).write_text("date,region\n")
    assert computed()


@pytest.mark.parametrize(
    "damage", [lambda content: content[:-1] + b"\xff", lambda content: content[:100], lambda content: b"", None]
)
def test_a_damaged_or_lost_file_is_computed_and_stored_again(folder, damage):
    computed(size=LARGE)
    (file,) = folder.rglob("*.val")
    file.write_bytes(damage(file.read_bytes())) if damage else file.unlink()
    assert [computed(size=LARGE), computed(size=LARGE)] == [True, False]


def test_a_result_filed_under_another_key_is_not_served(folder):
    computed("a"), computed("b")
    change_database(folder, "UPDATE Cache SET value = (SELECT value FROM Cache WHERE rowid = 1) WHERE rowid = 2")
    assert computed("b")


def test_a_corrupt_database_costs_only_time_and_is_logged_once(folder, caplog):
    (folder / "results").mkdir(parents=True)
    (folder / "results" / "cache.db").write_bytes(b"not a database" * 1000)
    assert computed() and computed()
    assert caplog.messages == ["Working without the cache at EPIROUTE_CACHE_DIR (DatabaseError)."]


def test_a_folder_that_cannot_be_made_costs_only_time(folder):
    folder.write_text("a file is in its place")
    assert computed() and computed()


@pytest.mark.parametrize("pragma", ["query_only = 1", "max_page_count = 1"], ids=["read-only", "full"])
def test_a_database_that_takes_no_writes_costs_only_time(folder, pragma):
    computed()
    cache._stores(None, str(folder))[0]._results._sql(f"PRAGMA {pragma}")  # file modes would not stop root
    assert not computed()
    assert computed("b", 3000) and computed("b", 3000)


def test_the_oldest_results_make_room_at_the_size_limit(folder, monkeypatch):
    monkeypatch.setattr(cache, "SIZE_LIMIT", 2_000_000)
    for number in range(100):
        computed(str(number), LARGE)
    assert sum(file.stat().st_size for file in folder.rglob("*.val")) <= 2_000_000
    assert not computed("99", LARGE)
    assert computed("0", LARGE)


class Trap:
    def __init__(self, path):
        self.path = str(path)

    def __reduce__(self):
        return os.mkdir, (self.path,)


def test_a_pickled_row_or_key_is_never_unpickled(folder, tmp_path):
    sprung = tmp_path / "sprung"
    trap = pickle.dumps(Trap(sprung))
    computed()
    change_database(folder, "UPDATE Cache SET mode = ?, value = ?", diskcache.core.MODE_PICKLE, trap)
    assert computed()
    change_database(folder, "UPDATE Cache SET raw = 0, key = ?", trap)
    with pytest.raises(OSError, match="pickled key"):
        list(cache._stores(None, str(folder))[0]._results)
    assert not sprung.exists()
    pickle.loads(trap)
    assert sprung.exists()


@pytest.fixture
def redis(monkeypatch):
    with servers.redis() as server:
        monkeypatch.setenv("EPIROUTE_CACHE_URL", f"redis://127.0.0.1:{server.port}")
        yield server


@needs_redis
def test_replicas_share_results_through_redis_and_they_expire(redis, tmp_path, monkeypatch):
    assert computed()
    monkeypatch.setenv("EPIROUTE_CACHE_DIR", str(tmp_path / "another replica"))
    assert not computed()
    client = Redis("127.0.0.1", redis.port)
    (key,) = client.keys()
    assert 0 < client.ttl(key) <= 7 * 24 * 3600
    monkeypatch.setattr(cache, "ENGINE_VERSION", "newer")
    assert computed()


@needs_redis
def test_a_damaged_or_full_redis_costs_only_time(redis):
    computed()
    client = Redis("127.0.0.1", redis.port)
    client.setrange(*client.keys(), 40, b"damage")
    assert computed()
    client.config_set("maxmemory", 1)
    assert [computed("b"), computed("b")] == [True, False]


@needs_redis
def test_redis_is_used_again_once_it_is_back(redis, monkeypatch):
    monkeypatch.setattr(cache, "REST_SECONDS", 0)
    computed()
    redis.kill()
    assert [computed(), computed()] == [True, False]
    with servers.redis(redis.port):
        assert computed("b")
        assert Redis("127.0.0.1", redis.port).dbsize() == 1


def test_a_redis_that_never_answers_is_asked_once_and_its_password_is_not_logged(monkeypatch, caplog):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setenv("EPIROUTE_CACHE_URL", f"redis://:hunter2@127.0.0.1:{silent.getsockname()[1]}")
        assert [computed(name) for name in "abab"] == [True, True, False, False]
        silent.setblocking(False)
        silent.accept()[0].close()
        with pytest.raises(BlockingIOError):
            silent.accept()
    assert caplog.messages == ["Working without the cache at EPIROUTE_CACHE_URL (TimeoutError)."]


def test_without_the_redis_extra_the_folder_stands_in(monkeypatch, caplog):
    monkeypatch.setitem(sys.modules, "redis", None)
    monkeypatch.setenv("EPIROUTE_CACHE_URL", f"redis://127.0.0.1:{servers.free_port()}")
    assert [computed(), computed()] == [True, False]
    assert "ModuleNotFoundError" in caplog.text
