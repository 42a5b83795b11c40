"""The linked-cities model's inputs (Kiran, Roy, Abbas and Taraphder 2021), for both of its modes."""

import math
from functools import partial

from engine.base import prose
from engine.base.errors import InputError
from engine.inputs import Choice, Depends, Inputs, Number, Reference, Rows, Share, Switch, Whole
from engine.models.cities import tables
from engine.models.cities.tables import MOST_CITIES, Network

LONGEST = 1095
_MOST_OUTFLOW = 2  # times a city's population, a day
SCHEDULES = {
    "none": "No lockdown",
    "one_off": "One lockdown",
    "punctuated": "Stop and go",
    "triggered": "Triggered by cases",
}

PRACTICAL, PAPER = {"mode": ("practical",)}, {"mode": ("paper",)}
_CLOSES = PRACTICAL | {"schedule": ("one_off", "punctuated", "triggered")}
_CYCLES, _TRIGGERED = {"schedule": ("punctuated",)}, {"schedule": ("triggered",)}
_LOCKDOWN, _PLACES, _DISEASE, _EXODUS = "Lockdown details", "Cities and travel", "Disease", "Exodus"
_paper_rate = partial(Number, unit="a day", source="paper", group=_DISEASE, only_when=PAPER)
_trigger = partial(Share, allowed=(1e-4, 0.1), log=True, only_when=_TRIGGERED)
_PAIRS = MOST_CITIES * (MOST_CITIES - 1)


def _by_mode(practical: int, paper: int) -> Depends[int]:
    return Depends("mode", {"practical": practical, "paper": paper})


def _travel_hint(inputs: "CitiesInputs") -> str:
    network = inputs.network
    moving = inputs.travel_multiplier * float(network.outflow(network.rates[0]) @ network.population)
    return f"about {prose.people(moving)} people a day move between cities" if moving else "nobody travels"


def _travel_span(inputs: "CitiesInputs") -> tuple[float, float]:
    """Census flows count only changes of residence, so a thin network needs far larger multiples."""
    network = inputs.network
    thin = 0 < 1000 * network.outflow(network.rates[0]).max() <= _MOST_OUTFLOW
    return 0, 1000 if thin and not inputs.is_paper else 10


def _start_span(inputs: "CitiesInputs") -> tuple[float, float]:
    return 0, max(min(inputs.days, inputs.end_day) if inputs.schedule == "punctuated" else inputs.days, 1)


def _start_hint(inputs: "CitiesInputs") -> str:
    if inputs.schedule == "punctuated":
        return f"first closed on day {inputs.first_closed_day}"
    return f"open again on day {inputs.start_day + inputs.length_days}"


def _cycle_hint(inputs: "CitiesInputs") -> str:
    return f"closed {prose.share(inputs.closed_days / (inputs.open_days + inputs.closed_days), 2)} of the time"


def _contact_hint(inputs: "CitiesInputs") -> str:
    return f"one case infects up to {prose.number(inputs.r0 * (1 - inputs.contact_cut) * inputs.network.contact.max())}"


def _exodus_hint(inputs: "CitiesInputs") -> str:
    network, (origin, _) = inputs.network, inputs.exodus_route
    return f"about {prose.people(inputs.exodus_share * network.population[origin])} leave {network.names[origin]}"


# fmt: off
class CitiesInputs(Inputs):
    mode = Choice(
        "Model", "practical", {"practical": "Practical (our adaptation)", "paper": "As published"},
        help="The published equations infect nearly everyone within days; ours keep an everyday pace.")
    schedule = Choice("Lockdown pattern", "none", SCHEDULES, help="Pick one to set its timing and strength.")
    start_day = Whole(
        "Pattern starts on day", _by_mode(80, 0), (0, LONGEST), slider=_start_span, hint=_start_hint,
        only_when={"schedule": ("one_off", "punctuated")},
        help="Stop and go begins closed, or open in the published model.")
    length_days = Whole(
        "Lockdown lasts", 60, (0, LONGEST), slider=lambda inputs: (0, inputs.days), unit="days",
        only_when={"schedule": ("one_off",)}, help="Every city closes together.",
        hint=lambda inputs: f"about {prose.plural(inputs.length_days / 7, 'week')}")
    closed_days = Whole(
        "Closed for", 10, (1, 90), unit="days", source="paper", only_when=_CYCLES, hint=_cycle_hint,
        help="The length of each lockdown.")
    open_days = Whole(
        "Open for", 20, (1, 90), unit="days", source="paper", only_when=_CYCLES, help="The gap between lockdowns.")
    trigger_on = _trigger(
        "Close when infectious reach", 0.01, help="Each city decides for itself, every morning.",
        hint=lambda inputs: f"1 in {prose.people(1 / inputs.trigger_on)} of a city's people")
    trigger_off = _trigger(
        "Reopen when infectious fall to", 0.002, help="Must be below the level for closing.",
        hint=lambda inputs: f"1 in {prose.people(1 / inputs.trigger_off)} of a city's people")
    contact_cut = Share(
        "Contact cut in lockdown", 0.7, only_when=_CLOSES, hint=_contact_hint,
        help="How far transmission falls in a closed city.")
    travel_multiplier = Number(
        "Travel between cities", 1, (0, 1000), slider=_travel_span, unit="×", source="assumed", hint=_travel_hint,
        help="Your assumption: scales every link under “Cities and travel”.")
    r0 = Number(
        "People one case infects (R₀)", 2.5, (0.1, 20), slider=(0.5, 8), only_when=PRACTICAL,
        hint=lambda inputs: "an outbreak can grow" if inputs.r0 * inputs.network.contact.max() > 1 else "it fades",
        help="With nobody immune, in a city on its own whose relative contact is 1.")
    transmission_rate = Number(
        "Transmission rate", 0.25, (1e-4, 1), slider=(0.001, 1), log=True, symbol="β", source="paper",
        only_when=PAPER, help="A susceptible person's daily risk from each infectious person, before distancing.")

    travel_cut = Share(
        "Travel cut in lockdown", 0.8, group=_LOCKDOWN, only_when=_CLOSES,
        help="Applies to a link when the city at either end is closed.")
    end_day = Whole(
        "Stop and go ends on day", _by_mode(365, LONGEST), (0, LONGEST), group=_LOCKDOWN, only_when=_CYCLES,
        slider=lambda inputs: (min(inputs.start_day, inputs.days - 1), inputs.days), help="Cities stay open from then.")
    min_days = Whole(
        "Shortest lockdown", 14, (1, 60), unit="days", group=_LOCKDOWN, only_when=_TRIGGERED,
        help="A city that closes stays closed at least this long.")

    cities = Rows(
        "Cities", tables.CITIES, row=tables.City, noun="city", allowed=(1, MOST_CITIES), group=_PLACES,
        only_when=PRACTICAL, help="Each is treated as evenly mixed.")
    travel = Rows(
        "Travel links", tables.LINKS, row=tables.Link, noun="link", allowed=(0, _PAIRS // 2), group=_PLACES,
        only_when=PRACTICAL, help="One row for each pair of cities that people travel between.")
    paper_cities = Rows(
        "Cities, as published", tables.paper_cities((0.9, 0.5)), row=tables.PaperCity, noun="city",
        allowed=(1, MOST_CITIES), source="inferred", group=_PLACES, only_when=PAPER,
        help="The paper gives no distancing for most figures; these values reproduce its peaks.")
    paper_migration = Rows(
        "Migration routes", tables.paper_routes([[0, 0.01], [0.02, 0]]), row=tables.PaperRoute, noun="route",
        allowed=(0, _PAIRS), source="paper", group=_PLACES, only_when=PAPER, help="One row for each direction.")

    exodus_share = Share(
        "People who leave in an exodus", 0, (0, 0.5), group=_EXODUS, only_when=PRACTICAL, hint=_exodus_hint,
        help="A one-way move that no lockdown stops.")
    exodus_from = Reference(
        "Exodus from", "", table="cities", blank="The first city", group=_EXODUS, only_when=PRACTICAL,
        help="The city they leave.")
    exodus_to = Reference(
        "Exodus to", "", table="cities", blank="The last city", group=_EXODUS, only_when=PRACTICAL,
        help="Where they go, and stay.")
    exodus_start = Whole(
        "Exodus starts on day", 50, (0, LONGEST), slider=lambda inputs: (0, inputs.days), group=_EXODUS,
        only_when=PRACTICAL, help="The first day of the move.")
    exodus_days = Whole(
        "Exodus lasts", 10, (1, 30), unit="days", group=_EXODUS, only_when=PRACTICAL, help="How long the move takes.")

    caution = Number(
        "Voluntary caution", 0, (0, 200), symbol="η", group=_DISEASE, only_when=PRACTICAL,
        help="At 50, transmission halves when 1 person in 50 is infectious.")
    latent_days = Number(
        "Time until infectious", 5.2, (1, 14), unit="days", symbol="1/σ", source="paper", group=_DISEASE,
        only_when=PRACTICAL, help="The average time from infection.")
    infectious_days = Number(
        "Time infectious", 8, (2, 21), unit="days", symbol="1/γ", source="paper", group=_DISEASE,
        only_when=PRACTICAL, help="The average time for which a case can infect others.")
    fatality_share = Share(
        "Infections that end in death", 0.005, (0, 0.2), slider=(0, 0.05), group=_DISEASE, only_when=PRACTICAL,
        help="The same whether or not health services cope.")
    immunity_wanes = Switch(
        "Immunity wears off", True, group=_DISEASE, only_when=PRACTICAL, help="Otherwise it lasts for life.")
    immunity_days = Number(
        "Immunity lasts", 365, (30, 1825), unit="days", symbol="1/δ", group=_DISEASE,
        only_when=PRACTICAL | {"immunity_wanes": (True,)}, help="The average time until reinfection is possible.")
    onset_rate = _paper_rate("Becoming infectious", 1 / 5.2, (1 / 14, 0.5), symbol="σ", help="1 / the latent period.")
    recovery_rate = _paper_rate("Recovery", 1 / 8, (1 / 14, 0.5), symbol="γ", help="1 / the days to recover.")
    death_rate = _paper_rate(
        "Death from the disease", 0.02, (0, 0.05), symbol="α", help="The share of infectious people who die each day.")
    immunity_loss = _paper_rate("Loss of immunity", 0.02, (0, 0.05), symbol="δ", help="1 / the days that it lasts.")
    births = _paper_rate("Births in each city", 10, (0, 5000), symbol="A", help="All are susceptible.")
    natural_death_rate = _paper_rate(
        "Other deaths", 1 / (69.41 * 365), (1e-5, 1e-4), symbol="d", help="1 / the days of a lifetime.")

    capacity = Share(
        "Health services can bear", 0.03, (0.001, 0.2), source="assumed", group="Capacity and horizon",
        only_when=PRACTICAL, help="The share of a city infectious at once. It marks charts and changes no curve.")
    days = Whole(
        "Days to simulate", _by_mode(540, 200), (30, LONGEST), group="Capacity and horizon", lever=False,
        help="Totals stop here.")
    # fmt: on

    def check(self) -> None:
        if fault := self.network.faulty_route:
            table, column = ("paper_migration", "destination") if self.is_paper else ("travel", "other")
            raise getattr(type(self), table).fault(fault[0], column, fault[1])
        if self.schedule == "punctuated" and self.end_day < self.start_day:
            raise InputError(
                "end_day",
                f"Stop and go ends (end_day) on day {self.end_day}, before it starts (start_day) "
                f"on day {self.start_day}.",
            )
        if self.schedule == "triggered" and self.trigger_off >= self.trigger_on:
            raise InputError(
                "trigger_off",
                "The level for reopening (trigger_off) must be below the level for closing (trigger_on), "
                f"but they are {prose.share(self.trigger_off)} and {prose.share(self.trigger_on)}.",
            )
        if not self.is_paper:
            self._check_movement()

    def _check_movement(self) -> None:
        network, (origin, destination) = self.network, self.exodus_route
        if self.exodus_share and origin == destination:
            raise InputError(
                "exodus_to",
                f"An exodus (exodus_share) needs two cities, but both its ends (exodus_from, exodus_to) "
                f"are {network.names[origin]}.",
            )
        leaving = self.travel_multiplier * network.outflow(network.rates[0])
        leaving[origin] += self.exodus_rate
        if leaving.max() > _MOST_OUTFLOW:
            raise InputError(
                "travel" if self.travel_multiplier == 1 else "travel_multiplier",
                f"Travel (travel, travel_multiplier) would take {prose.number(leaving.max())} times the population "
                f"of {network.names[leaving.argmax()]} out of it each day; the most allowed is {_MOST_OUTFLOW}.",
            )

    @property
    def is_paper(self) -> bool:
        return self.mode == "paper"

    @property
    def network(self) -> Network:
        if self.is_paper:
            return tables.network_of(self.paper_cities, self.paper_migration)
        return tables.network_of(self.cities, self.travel)

    @property
    def first_closed_day(self) -> int:
        """The paper's cycle begins open; ours begins closed."""
        return self.start_day + (self.open_days if self.is_paper and self.schedule == "punctuated" else 0)

    @property
    def exodus_route(self) -> tuple[int, int]:
        if self.is_paper:
            return 0, 0
        ids = [city.id for city in self.cities]
        return ids.index(self.exodus_from or ids[0]), ids.index(self.exodus_to or ids[-1])

    @property
    def exodus_rate(self) -> float:
        return 0.0 if self.is_paper else -math.log1p(-self.exodus_share) / self.exodus_days
