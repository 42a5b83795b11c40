"""Damaged copies of real links, files, tables and callbacks: `python -m tests.fuzz TARGET [CPU_SECONDS] [SEED]`.

Each target takes a seeded `random.Random`, and raises unless its input is either used or clearly refused.
"""

import json
import random
import sys
import time
import traceback
from contextlib import suppress
from functools import cache
from urllib.parse import urlencode

from components.present.documents import as_json
from components.web.server import create_server
from engine.base.errors import InputError
from engine.base.safe_json import pack
from engine.inputs import Rows
from engine.models import all_models
from engine.scenarios.scenario import Draft
from tests.clients import CALLBACK, callback_body

_VALUES = [
    None, True, False, 0, -1, 1, 0.5, -0.0, 1e-320, 1e308, 2**63, -(2**70), 10**30, 1095, "", " ", "0", "nan", "1e999",
    "१२", "1,2", "2021-02-30", "0001-01-01", "9999-12-31", "2021-04-01", "2030-06-01", "paper", "delhi", "contour",
    "\x00", "\u202e", "<b>", "=1+1", "{0}%s", "x" * 300, "9" * 5000, [], [[]], [None], [{}], [1, 2], {}, {"": 1},
    {"id": []}, {"self": 1},
]  # fmt: skip
_PIECES = [
    *(bytes([byte]) for byte in b"\x00\t\n\r \"#%&',-./:;=?[\\]{}\x80\xff"),
    b"%00", b"%ff", b"%ED%A0%80", b"\\ud800", b"//[", b"#v=", b"&v=2", b"&tab=", b"&tables=", b"&baseline=", b"1e999",
    b"9" * 400, b"\xef\xbb\xbf", b"\xff\xfe", b"PK\x03\x04", b"Total", "²−٣".encode(),
]  # fmt: skip


def _damaged_bytes(content, chance):
    for _ in range(chance.choice([1, 1, 2, 5])):
        start = chance.randrange(len(content) + 1)
        end = start + chance.choice([0, 0, 1, 3, 20, len(content)])
        content = content[:start] + chance.choice([b"", content[start:end] * 2, *_PIECES]) + content[end:]
    return content


def _damaged(value, chance):
    """A copy of some JSON with one part replaced, dropped or repeated."""
    if not value or not isinstance(value, dict | list) or chance.random() < 0.05:
        return chance.choice(_VALUES)
    copy = value.copy()
    key = chance.choice(list(value) if isinstance(value, dict) else range(len(value)))
    if chance.random() < 0.1:
        del copy[key]
    elif chance.random() < 0.1:
        copy = copy | {str(chance.choice(_VALUES)): copy[key]} if isinstance(copy, dict) else [*copy, copy[key]]
    else:
        copy[key] = _damaged(value[key], chance)
    return copy


def _inputs(stored, chance):
    """Some of a full set of inputs, with a few faults."""
    tables = [name for name, value in stored.items() if isinstance(value, list)]
    names = chance.sample(list(stored), min(len(stored), chance.choice([1, 3, 10]))) + tables * chance.randrange(2)
    inputs = {name: stored[name] for name in names}
    for _ in range(chance.choice([0, 1, 1, 3])):
        inputs = damaged if isinstance(damaged := _damaged(inputs, chance), dict) else inputs
    return inputs


def _message(chance):
    model = chance.choice(all_models())
    preset, analysis = model.preset(chance.choice(list(model.presets))), chance.choice(list(model.analyses.values()))
    inputs, baseline, earlier = (_inputs(preset.stored(), chance) for _ in range(3))
    options = _inputs(analysis.options(preset).stored(), chance) if analysis.applies(preset) else {}
    message = {"model": model.name, "inputs": inputs, "tab": analysis.name, "options": options, "earlier": earlier}
    return message | ({"baseline": baseline} if chance.random() < 0.3 else {})


def _use(read, earlier=None):
    """A program gets the scenario or an error; a page gets a view whose own link opens without fault."""
    try:
        draft = read()
    except InputError as error:
        _assert_clear(error)
        return
    view, problems = draft.repaired(earlier)
    with suppress(InputError):
        assert draft.checked().scenario == view.scenario and not problems
    for problem in problems:
        _assert_clear(problem)
    again = Draft.from_link(view.link).checked()
    assert (again.scenario, again.options) == (view.scenario, view.options)


def _assert_clear(error):
    assert 10 < len(error.message) < 3000
    as_json(vars(error))


def links(chance):
    message = _message(chance)
    tables = {name: value for name, value in message["inputs"].items() if isinstance(value, list | dict)}
    query = {name: value for name, value in message["inputs"].items() if name not in tables}
    packed = pack(json.loads(json.dumps(tables), parse_int=float))  # pack takes no integer past 64 bits
    query |= {"tab": message["tab"], **message["options"], "tables": packed}
    link = f"https://example.org/{message['model']}?v=1&{urlencode(query)}".encode()
    link = _damaged_bytes(link, chance) if chance.random() < 0.5 else link
    _use(lambda: Draft.from_link(link.decode(errors="surrogateescape")))  # as a command line gives it


def files(chance):
    message = _message(chance)
    file = {"v": 1} | {key: message[key] for key in ("model", "inputs", "baseline") if key in message}
    content = json.dumps(_damaged(file, chance) if chance.random() < 0.3 else file).encode()
    content = _damaged_bytes(content, chance) if chance.random() < 0.3 else content
    _use(lambda: Draft.from_file(content, message["tab"]), message["earlier"])


@cache
def _client():
    server = create_server()
    server.testing = True  # a bug is raised here, and not turned into a 500
    return server.test_client()


def _post(path, content):
    response = _client().post(path, data=content, content_type="application/json")
    assert response.status_code == 200 or response.json["error"]["message"]


def tables(chance):
    model, table = chance.choice(
        [(model, field) for model in all_models() for field in model.inputs.fields.values() if isinstance(field, Rows)]
    )
    rows = [[column.label for column in table.row.fields.values()]] * chance.randrange(2)
    rows += [list(row.stored().values()) for row in getattr(model.inputs(), table.name)[:5]]
    for _ in range(chance.randrange(4)):
        rows = damaged if isinstance(damaged := _damaged(rows, chance), list) else rows
    separator = chance.choice(",;\t| ")
    text = "\n".join(separator.join(map(str, row)) if isinstance(row, list) else str(row) for row in rows)
    content = text.encode(chance.choice(["utf-8", "utf-8", "utf-16", "cp1252"]), "replace")
    _post(f"/_table/{model.name}/{table.name}", _damaged_bytes(content, chance))


def callbacks(chance):
    body = callback_body(_message(chance))
    _post(CALLBACK, json.dumps(_damaged(body, chance) if chance.random() < 0.8 else body))


TARGETS = {target.__name__: target for target in (links, files, tables, callbacks)}


def _main(target, seconds="120", first="0"):
    finds, seed, until = set(), int(first), time.process_time() + float(seconds)
    while time.process_time() < until:
        try:
            TARGETS[target](random.Random(seed))
        except Exception as error:
            if (place := traceback.extract_tb(error.__traceback__)[-1][:2]) not in finds:
                finds.add(place)
                print(f"Seed {seed}:", "".join(traceback.format_exception(error, limit=-3))[-1500:], flush=True)
        seed += 1
    print(f"{seed - int(first):,} cases, {len(finds)} kinds of fault")
    return bool(finds)


if __name__ == "__main__":
    sys.exit(_main(*sys.argv[1:]))
