"""The declared illness as text, for the page and the docs."""

from engine.disease import illness
from engine.disease.illness import Flow, Reach

_REACH = {Reach.ANYWHERE: "travels", Reach.STAYS_PUT: "starts no journey", Reach.REGION: "only in a region"}


def illness_in_text() -> str:
    symbols = {part.name: part.symbol for part in illness.COMPARTMENTS}
    lines = ["Compartments, each split by age"]
    for part in illness.COMPARTMENTS:
        notes = [_REACH[part.reach], part.infects and f"infects at {part.infects}", part.stages and f"in {part.stages}"]
        lines.append(f"  {part.symbol:<3} {part.label}; {'; '.join(filter(None, notes))}")
    lines += ["", "Flows, as the share of the source that moves each day"]
    lines += [f"  {symbols[flow.source]:<2} -> {symbols[flow.target]:<3} {_rate(flow)}" for flow in illness.FLOWS]
    return "\n".join([*lines, "where", *(f"  {name} = {formula}" for name, formula in illness.TERMS.items())])


def _rate(flow: Flow) -> str:
    factors = flow.driver, flow.rate if flow.rate != "1" else ""
    return " * ".join(filter(None, factors)) + (f"   [counts in {flow.total}]" if flow.total else "")
