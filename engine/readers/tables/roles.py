"""What each column of a user's table is taken for. Headings suggest it, and the cells must bear it out."""

import re
from datetime import date

from engine.inputs import Reference, Text
from engine.inputs.fields import Numeric
from engine.readers.cells import terms
from engine.readers.cells.ages import AGE, SEXES, age_band, sex_of, whole_life
from engine.readers.cells.grid import quoted
from engine.readers.series.dates import MONTHS
from engine.readers.tables import headings, units
from engine.readers.tables.decisions import Decisions
from engine.readers.tables.headings import BY_A_WORD, EXACT, IN_GIST, Columns
from engine.readers.tables.layout import Block

Roles = dict[str, list[int]]  # for each known column, the user's columns that fill it; several are added up
BY_AGE = "age_shares"
_ADDED = "+"
_CODE = re.compile(r"[A-Z]{0,4}[-_. ]?\d[\dA-Z._-]*|[A-Z]{2,3}(-[A-Z\d]{1,3})?")
_CODING = terms.Meaning("code* pcode* id iso* fips codigo cod abbr* level type")
_A_FIGURE = terms.Meaning("total value obs estimate* count number both sexes")
_PEOPLE = terms.Meaning("pop population persons census mid as projected")
SETTLEMENTS = (terms.Meaning("urban*"), terms.Meaning("rural*"))


def settle_roles(block: Block, columns: Columns, decisions: Decisions, given: list[str] | None = None) -> Roles:
    """The user's answers go first. `given` stands in for the guesses."""
    shown = [at for at in range(len(block.header)) if block.filled(at)]
    options = {"": "Leave out"} | {name: column.label for name, column in columns.items()}
    options |= {_ADDED + name: f"Add to “{columns[name].label}”" for name in columns if units.can_be_added(name)}
    answered = {at: role for at in shown if (role := decisions.answers.get(f"column:{at}")) in options}
    taken = set(answered.values()) - {BY_AGE}
    guesses = dict(enumerate(given)) if given else _guess(block, columns, shown)
    guesses = {at: role for at, role in guesses.items() if role.lstrip(_ADDED) not in taken} | answered
    roles: Roles = {}
    for at in shown:
        role = guesses.get(at, "")
        others = {other for place, other in guesses.items() if place != at}
        offered = {
            key: label for key, label in options.items() if key[:1] != _ADDED or key[1:] in others or key == role
        }
        ask = "" if role or given else _rivalry(block, at, columns, guesses, answered)
        decisions.settle(f"column:{at}", "Taken for", offered, role, column=at, ask=ask)
        if (name := role.lstrip(_ADDED)) and (name not in roles or name == BY_AGE or units.can_be_added(name)):
            roles.setdefault(name, []).append(at)
    return {name: roles[name] for name in columns if name in roles}


def _rivalry(block: Block, at: int, columns: Columns, roles: dict[int, str], answered: dict[int, str]) -> str:
    """Of “Public beds” and “Private beds”, neither need be the whole."""
    for other, name in roles.items():
        guessed = name in units.HEAD_COUNTS and name in columns and other not in answered
        rank = _rank(block, at, name, columns) if guessed else None
        if rank and rank == _rank(block, other, name, columns):
            one, rival = (quoted([block.title(own)]) for own in (other, at))
            return f"{one} was taken for “{columns[name].label}”, but {rival} fits as well. What is that?"
    return ""


def head_count(columns: Columns) -> str | None:
    """The column that says how many people a row has."""
    return next((name for name in ("population", "share") if name in columns), None)


def _guess(block: Block, columns: Columns, shown: list[int]) -> dict[int, str]:
    if not any(block.header):
        return _in_order(block, columns, shown)
    guesses = _by_age(block, shown) if "population" in columns else {}
    if "name" in columns and (naming := _naming(block, columns, [at for at in shown if at not in guesses])) is not None:
        guesses[naming] = "name"
    fits = [
        (rank, -at, name)
        for at in shown
        for name in columns
        if at not in guesses and name != "name" and (rank := _rank(block, at, name, columns))
    ]
    for _, place, name in sorted(fits, key=lambda fit: fit[:2], reverse=True):
        if name not in guesses.values():
            guesses.setdefault(-place, name)
    if (people := head_count(columns)) and people not in guesses.values():
        free = [at for at in shown if at not in guesses and block.holds_figures(at) and not age_band(block.header[at])]
        counted = _unnamed_people(block, free)
        guesses |= {at: _ADDED * bool(order) + people for order, at in enumerate(counted)}
    if BY_AGE not in columns:  # the bands can still give the population
        bands = [at for at, role in guesses.items() if role == BY_AGE]
        wanted = "population" not in guesses.values()
        guesses |= {at: _ADDED * bool(order) + "population" if wanted else "" for order, at in enumerate(bands)}
    return guesses


def _rank(block: Block, at: int, name: str, columns: Columns) -> tuple[float, ...] | None:
    """Of two columns that fit, names go before codes and the latest year before earlier ones."""
    heading, column = block.header[at], columns[name]
    level, usual = headings.fit(heading, name, column)
    if not level or (name == "id" and (level < EXACT or block.holds_figures(at))):
        return None
    if level < EXACT and isinstance(column, Numeric) and not units.suits(heading, name):
        return None
    if level == BY_A_WORD and isinstance(column, Numeric) != block.holds_figures(at):
        return None
    named = not (isinstance(column, Reference) and _holds_codes(block, at))
    return named, min(level, IN_GIST), _recency(heading), level, usual


def _recency(heading: str) -> float:
    """A projection comes after any year that has begun."""
    ahead = (headings.year_in(heading) or date.today().year) - date.today().year
    return ahead if ahead <= 0 else -1000 - ahead


def _holds_codes(block: Block, at: int) -> bool:
    sample = block.filled(at)[:200]
    coded = sum(bool(_CODE.fullmatch(text)) and not age_band(text) for text in sample) > 0.8 * len(sample)
    return coded or block.holds_figures(at) or _CODING.named_in(block.header[at])


def _naming(block: Block, columns: Columns, free: list[int]) -> int | None:
    """The finest of the columns of places, since it tells the rows apart."""
    ranked = []
    for at in free:
        heading, distinct = block.header[at], len(set(block.filled(at)))
        level, usual = headings.fit(heading, "name", columns["name"])
        if "population" in columns and terms.BREAKDOWN.named_in(heading):
            continue
        figures = block.holds_figures(at)
        # “Area” may head names as well as square kilometres.
        rivals = {name: own for name, own in columns.items() if figures or not isinstance(own, Numeric)}
        other_use = headings.best_fit(heading, rivals) > max(level, BY_A_WORD) or terms.NOTE.named_in(heading)
        named = not _holds_codes(block, at)
        if other_use or not (level > BY_A_WORD or named or (level and not figures)):
            continue
        telling = bool(level) or distinct > 0.9 * len(block.rows)
        depth = max(map(int, re.findall(r"(?<!\d)\d(?!\d)", heading)), default=0)  # ADM2 lies within ADM1
        apart = round(distinct / len(block.rows), 1)
        ranked.append((telling, distinct > 1, named, apart, bool(level), distinct, level, usual, depth, -at))
    return -max(ranked)[-1] if ranked else None


def _by_age(block: Block, shown: list[int]) -> dict[int, str]:
    """The columns that divide everybody by age: those for both sexes, or else those for each."""
    chains = {}
    for sex in (None, *SEXES):
        own = [at for at in shown if sex_of(block.header[at]) == sex]
        own.sort(key=lambda at: -_recency(block.header[at]))
        chains[sex] = [own[at] for at in whole_life([age_band(block.header[at], len(own) > 40) for at in own])]
    apart = [at for sex in SEXES for at in chains[sex]] if all(chains[sex] for sex in SEXES) else []
    return dict.fromkeys(chains[None] or apart, BY_AGE)


def _unnamed_people(block: Block, free: list[int]) -> list[int]:
    """Where no heading plainly gives the population, it may stand under a year or “Total”, or in two halves."""
    said = {
        at: [word for word in terms.words(block.header[at]) if not _is_idle(word)]
        for at in sorted(free, key=lambda at: -_recency(block.header[at]))
        if block.header[at] and _is_no_serial(block, at)
    }
    if totals := [at for at, own in said.items() if all(map(_A_FIGURE.has, own))]:
        return totals[:1]
    for halves in (SEXES.values(), SETTLEMENTS):
        columns = [[at for at, own in said.items() if all(map(half.has, own))] for half in halves]
        if all(columns):
            return sorted(found[0] for found in columns)
    return []


def _is_idle(word: str) -> bool:
    return word.isdecimal() or word in MONTHS or any(own.has(word) for own in (headings.SCALES, terms.FILLER, _PEOPLE))


def _is_no_serial(block: Block, at: int) -> bool:
    return [text.rstrip(".") for text in block.filled(at)[:3]] != ["1", "2", "3"][: len(block.rows)]


def _in_order(block: Block, columns: Columns, shown: list[int]) -> dict[int, str]:
    """Without a header the cells follow the editor's columns, but for a serial number or a code beside the name."""
    names = [name for name, column in columns.items() if not (isinstance(column, Text) and column.identifier)]
    places = list(range(shown[0] if shown else 0, len(block.header)))
    if isinstance(columns[names[0]], Text) and len(places) > 1 and set(places[:2]) <= set(shown):
        first, second = (_holds_codes(block, at) for at in places[:2])
        if first and not second:
            del places[0]
        elif second and not first and not block.holds_figures(places[1]) and "name" in columns:
            del places[1]
    return dict(zip(places, names, strict=False))


def age_column(block: Block, free: list[int]) -> int | None:
    """A column whose cells divide everybody by age."""
    for at in free:
        bare = AGE.named_in(block.header[at])
        distinct = list(dict.fromkeys(block.cells(at)))
        if len(distinct) < 200 and whole_life([age_band(text, bare) for text in distinct]):
            return at
    return None


def note_left_out(block: Block, used: set[int], decisions: Decisions) -> None:
    if unused := [block.title(at) for at in range(len(block.header)) if at not in used and block.filled(at)]:
        decisions.notes.append(f"Columns left out: {quoted(unused)}.")
