"""The border model's inputs (Brozak et al. 2021). Names end in `_a` for India and `_b` for Pakistan."""

from functools import partial

from engine.base import prose
from engine.base.errors import InputError
from engine.inputs import Date, Inputs, Number, Share, Switch
from engine.inputs.fields import Source
from engine.models.border.regions import (
    DAY_ZERO,
    LAST_FITTED_DAY,
    LONG_RUN_DAYS,
    REGIONS,
    Region,
    date_of,
    day_of,
    paired,
)

PERIODS = ("before", "during")
SPREAD = ("spread_presymptomatic", "spread_symptomatic", "spread_asymptomatic", "spread_hospital")
CARE = ("admission", "death_symptomatic", "death_hospital")
INFECTED = ("exposed", "presymptomatic", "symptomatic", "asymptomatic", "hospital")
MOST_TIME_ABROAD = 0.99  # all of it would leave a place empty

_LOCKDOWN = date_of(52)
_PROJECTION = date_of(LAST_FITTED_DAY)
_PAPERS_END = date_of(187)
_ANY_DAY = (DAY_ZERO, date_of(LONG_RUN_DAYS))
_DATES, _ILLNESS = "Dates and travellers", "Course of the illness"
_date = partial(Date, allowed=_ANY_DAY, source="paper", group=_DATES)
_rate = partial(Number, unit="a day", source="paper", group=_ILLNESS)
_RECOVERY = (1 / 21, 1 / 3)


def _time_abroad(region: Region) -> Share:
    def hint(inputs: "BorderInputs") -> str:
        abroad = region.of(inputs, "time_abroad") * region.of(inputs, "population")
        if not abroad:
            return "nobody crosses the border"
        return f"{'up to' if inputs.avoidance else 'about'} {prose.people(abroad)} in {region.neighbour.name} at once"

    return Share(
        f"Time abroad, {region.name}", 0, (0, MOST_TIME_ABROAD), slider=(1e-6, 0.2),
        log=True, symbol=f"m_{region.letter}{region.neighbour.letter}", source="paper", hint=hint,
        help="The share of residents' time spent over the border: visits a year × days a visit ÷ (365 × population).",
    )  # fmt: skip


def _contact_change(region: Region) -> Share:
    def hint(inputs: "BorderInputs") -> str:
        if not (change := region.of(inputs, "contact_change")):
            return "the lockdown stays as it is"
        return f"100 contacts become {prose.number(100 * (1 + change))} from {prose.day(inputs.contact_change_date)}"

    return Share(
        f"Change in contact, {region.name}", 0, (-1, 1), slider=(-0.6, 0.6), source="paper", hint=hint,
        help="Below zero tightens the lockdown; above zero relaxes it.",
    )  # fmt: skip


def _lockdown_date(region: Region) -> Date:
    def hint(inputs: "BorderInputs") -> str:
        shift = (region.of(inputs, "lockdown_date") - _LOCKDOWN).days
        moved = f"{prose.plural(abs(shift), 'day')} {'later' if shift > 0 else 'earlier'} than"
        return f"{moved if shift else 'the same day as'} in the paper"

    return Date(
        f"Lockdown starts, {region.name}", _LOCKDOWN, _ANY_DAY, slider=(date_of(14), _PROJECTION), source="paper",
        hint=hint, help="Transmission drops to its lockdown rates on this date. Moving it goes beyond the paper.",
    )  # fmt: skip


def _by_period(
    label: str, symbol: str, help: str, values: tuple[float, float, float, float], *, top: float, group: str
) -> tuple[Number, Number, Number, Number]:
    """A row of the paper's Table 4: India before and during lockdown, then Pakistan."""

    def rate(region: Region, period: int) -> Number:
        return Number(
            f"{label}, {region.name} {PERIODS[period]} lockdown", values[2 * region.index + period], (0, 2 * top),
            slider=(0, top), unit="a day", symbol=symbol, source="paper", group=group, help=help,
        )  # fmt: skip

    india, pakistan = REGIONS
    return rate(india, 0), rate(india, 1), rate(pakistan, 0), rate(pakistan, 1)


_spread = partial(_by_period, top=1, group="Transmission")
_care = partial(_by_period, group="Admissions and deaths")


def _at_start(
    label: str,
    symbol: str,
    help: str,
    values: tuple[float, float] = (0, 0),
    *,
    source: Source = "inferred",
    least: float = 0,
    slider_tops: tuple[float, float] = (200_000, 20_000),
) -> tuple[Number, Number]:
    return paired(
        lambda region: Number(
            f"{label}, {region.name}", values[region.index], (least, 2e9), slider=(least, slider_tops[region.index]),
            symbol=symbol, source=source, group=f"People on {prose.day(DAY_ZERO)}", help=help,
        )
    )  # fmt: skip


# fmt: off
class BorderInputs(Inputs):
    time_abroad_a, time_abroad_b = paired(_time_abroad)
    contact_change_a, contact_change_b = paired(_contact_change)
    lockdown_date_a, lockdown_date_b = paired(_lockdown_date)

    travel_date = _date(
        "Travel starts", _PROJECTION, slider=(DAY_ZERO, _PAPERS_END), help="The border is closed until this date.")
    contact_change_date = _date(
        "Contact changes on", _PROJECTION, slider=(_LOCKDOWN, _PAPERS_END),
        help="The change in contact holds from this date, in both countries.")
    care_date = _date(
        "Admission and death rates change on", _LOCKDOWN, slider=(date_of(14), _PROJECTION),
        help="They take their lockdown values on this date, wherever the lockdowns are moved.")
    end_date = _date(
        "Last day", _PAPERS_END, allowed=(_PROJECTION, _ANY_DAY[1]), lever=False, help="Totals stop here.")
    avoidance = Switch(
        "Travellers avoid the worse outbreak", True, source="paper", group=_DATES,
        help="People travel less when their neighbour has more deaths a day than they do.")

    (spread_presymptomatic_before_a, spread_presymptomatic_during_a,
     spread_presymptomatic_before_b, spread_presymptomatic_during_b) = _spread(
        "Spread ahead of symptoms", "β_P", "Infections a day by one person whose symptoms have not begun.",
        (0.39455, 0.14699, 0.19756, 0.11198))
    (spread_symptomatic_before_a, spread_symptomatic_during_a,
     spread_symptomatic_before_b, spread_symptomatic_during_b) = _spread(
        "Spread with symptoms", "β_I", "Infections a day by one person who is ill and not in hospital.",
        (0.13414, 0.06376, 0.12537, 0.10180))
    (spread_asymptomatic_before_a, spread_asymptomatic_during_a,
     spread_asymptomatic_before_b, spread_asymptomatic_during_b) = _spread(
        "Spread without symptoms", "β_A", "Infections a day by one person who never gets symptoms.",
        (0.14757, 0.07013, 0.13790, 0.12519))
    (spread_hospital_before_a, spread_hospital_during_a,
     spread_hospital_before_b, spread_hospital_during_b) = _spread(
        "Spread in hospital", "β_H", "Infections a day by one patient.", (0.05475, 0.02386, 0.11397, 0.03153))

    admission_before_a, admission_during_a, admission_before_b, admission_during_b = _care(
        "Admission", "φ", "How fast people with symptoms enter hospital.",
        (0.01000, 0.01030, 0.40586, 0.20748), top=0.5)
    (death_symptomatic_before_a, death_symptomatic_during_a,
     death_symptomatic_before_b, death_symptomatic_during_b) = _care(
        "Death outside hospital", "δ_I", "The share of people ill at home who die each day.",
        (0.00324, 0.00018, 0.06559, 0.04351), top=0.1)
    death_hospital_before_a, death_hospital_during_a, death_hospital_before_b, death_hospital_during_b = _care(
        "Death in hospital", "δ_H", "The share of patients who die each day.",
        (0.00010, 0.07841, 0.00288, 0.00156), top=0.1)

    onset_rate = _rate(
        "Speed of becoming infectious", 1 / 4, (1 / 7, 1 / 2), symbol="σ_1", help="1 / the latent period.")
    symptom_rate = _rate(
        "Speed of symptoms appearing", 1 / 2, (1 / 4, 1), symbol="σ_2",
        help="1 / the infectious days ahead of symptoms.")
    symptomatic_share = Share(
        "Infections with symptoms", 0.6, (0.2, 0.9), symbol="r", source="paper", group=_ILLNESS,
        help="The rest recover without ever being ill.")
    recovery_symptomatic = _rate(
        "Recovery with symptoms", 1 / 10, _RECOVERY, symbol="γ_I", help="1 / the days to recover at home.")
    recovery_asymptomatic = _rate(
        "Recovery without symptoms", 1 / 5, _RECOVERY, symbol="γ_A", help="1 / the days to clear the infection.")
    recovery_hospital = _rate(
        "Recovery in hospital", 1 / 14, _RECOVERY, symbol="γ_H", help="1 / the days to recover in hospital.")

    population_a, population_b = _at_start(
        "Population", "N(0)", "Living residents.", (1_380_004_385, 220_892_340), least=1e4, slider_tops=(2e9, 2e9))
    initial_deaths_a, initial_deaths_b = _at_start(
        "Deaths so far", "D(0)", "Reported deaths up to the first day.", (157_248, 12_938), slider_tops=(1e6, 1e5))
    initial_recovered_a, initial_recovered_b = _at_start(
        "Immune at the start", "R(0)", "Confirmed cases less deaths.", (10_967_279, 569_590),
        slider_tops=(8e8, 1.3e8))
    initial_exposed_a, initial_exposed_b = _at_start(
        "Exposed at the start", "E(0)", "Infected, not yet infectious. Fitted by us to reported deaths.",
        (33_767, 3_479), source="fitted")
    initial_presymptomatic_a, initial_presymptomatic_b = _at_start(
        "Ahead of symptoms at the start", "P(0)", "Infectious, before any symptoms.")
    initial_symptomatic_a, initial_symptomatic_b = _at_start(
        "With symptoms at the start", "I(0)", "Ill and not in hospital. Fitted by us to reported deaths.",
        (28_445, 1_470), source="fitted")
    initial_asymptomatic_a, initial_asymptomatic_b = _at_start(
        "Without symptoms at the start", "A(0)", "Infectious, and never ill.")
    initial_hospital_a, initial_hospital_b = _at_start(
        "In hospital at the start", "H(0)", "Patients on the first day.")
    # fmt: on

    def check(self) -> None:
        for region in REGIONS:
            counts = {key: getattr(self, key) for key in _NOT_SUSCEPTIBLE[region.index]}
            total, population = sum(counts.values()), region.of(self, "population")
            if total > population:
                # Name the input that was moved, since putting it back is what mends the scenario.
                suspects = (*sorted(counts, key=lambda key: -counts[key]), region.key("population"))
                name = next(key for key in suspects if getattr(self, key) != self.default(key))
                raise InputError(
                    name,
                    f"{self.fields[name].label} ({name}) leaves {prose.count(total)} people infected or immune "
                    f"at the start, more than the population of {prose.count(population)}.",
                )

    @property
    def days(self) -> int:
        return day_of(self.end_date)

    @property
    def has_travel(self) -> bool:
        """Whether anyone crosses the border, at any time."""
        return self.time_abroad_a > 0 or self.time_abroad_b > 0

    def with_closed_border(self) -> "BorderInputs":
        return self.replace(time_abroad_a=0, time_abroad_b=0)


_NOT_SUSCEPTIBLE = paired(lambda region: [region.key(f"initial_{stage}") for stage in (*INFECTED, "recovered")])
MAIN_LEVERS = {name: field.default for name, field in BorderInputs.fields.items() if not field.group}
