"""Finding the region that a user's name stands for. A name that could mean two of them means neither."""

import difflib
from collections.abc import Callable, Iterable, Sequence

from engine.readers.cells.terms import Meaning, key, words

_GENERIC = Meaning(
    "the of and de del da do state province county region district department governorate prefecture territory "
    "division city municipality oblast krai okrug republic autonomous special administrative union ut nct"
)
# Older, English or short names, which no rule of spelling reaches.
_ALSO = {
    key(other): key(name)
    for name, others in {
        "Odisha": "Orissa", "Puducherry": "Pondicherry", "Uttarakhand": "Uttaranchal", "Delhi": "New Delhi",
        "Andaman and Nicobar Islands": "Andaman and Nicobar|A & N Islands", "Khyber Pakhtunkhwa": "KP|KPK|NWFP",
        "Islamabad": "ICT|Islamabad Capital Territory", "Federal Capital Territory": "FCT|Abuja|FCT Abuja",
        "District of Columbia": "DC|Washington DC", "Bayern": "Bavaria", "Hessen": "Hesse", "Sachsen": "Saxony",
        "Niedersachsen": "Lower Saxony", "Nordrhein-Westfalen": "North Rhine-Westphalia", "Thüringen": "Thuringia",
        "Rheinland-Pfalz": "Rhineland-Palatinate", "Sachsen-Anhalt": "Saxony-Anhalt",
        "Mecklenburg-Vorpommern": "Mecklenburg-Western Pomerania",
    }.items()
    for other in others.split("|")
}  # fmt: skip
_SLIP = 0.9  # how alike a misspelling must be: about one letter in ten


def _core(name: str) -> str:
    return "".join(word for word in words(name) if not _GENERIC.has(word))


def recognise(names: Iterable[str], known: Sequence[str]) -> dict[str, int]:
    """The position in `known` of each name that surely stands for one of them. No two names get the same one.

    Case, accents and words such as "County" do not count, and a long name may have one slip of spelling.
    """
    keys, cores = [key(name) for name in known], [_core(name) for name in known]

    def misspelt(name: str) -> list[int]:
        near = difflib.get_close_matches(_core(name), cores, 2, _SLIP)
        return [at for at, core in enumerate(cores) if core and core in near]

    rules: tuple[Callable[[str], list[int]], ...] = (
        lambda name: [at for at, spelt in enumerate(keys) if spelt and spelt == key(name)],
        lambda name: [at for at, spelt in enumerate(keys) if spelt == _ALSO.get(key(name))],
        lambda name: [at for at, core in enumerate(cores) if core and core == _core(name)],
        misspelt,
    )
    found: dict[str, int] = {}
    waiting = list(dict.fromkeys(names))
    for rule in rules:
        matches = {name: rule(name) for name in waiting}
        claims = [*found.values(), *(at for places in matches.values() for at in places)]
        found |= {name: at[0] for name, at in matches.items() if len(at) == 1 and claims.count(at[0]) == 1}
        waiting = [name for name in waiting if not matches[name]]
    return found
