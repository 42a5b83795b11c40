"""The airborne model's inputs (Pal and Ghosh 2022). The levers' defaults are the paper's baseline."""

from datetime import date, timedelta
from functools import partial

from engine.base import prose
from engine.base.errors import CannotComputeError, InputError
from engine.inputs import Choice, Date, Depends, Inputs, Number, Share, Switch
from engine.models.airborne.equations import State, trajectories
from engine.models.airborne.levers import BASELINE_LEVERS, MASKS

DAY_ZERO = date(2021, 1, 16)
_LATEST = DAY_ZERO + timedelta(1095)
DISTRICTS = {"bangalore": "Bangalore", "chennai": "Chennai"}  # the two that the authors fitted

_LEAST_SHEDDING = 1e-7
_FIT = "Fit to reported deaths"
_MORE = "More measures and dates"
_spread = partial(Number, group="Transmission", source="paper")
_rate = partial(Number, group="Illness", source="paper", unit="a day")
_START = "People at the start (16 Jan 2021)"
_at_start = partial(Number, group=_START, source="paper")


def _by_district(bangalore: float, chennai: float, fig2: float | None = None) -> Depends[float]:
    example = bangalore if fig2 is None else fig2
    return Depends("district", {"bangalore": bangalore, "chennai": chennai, "fig2": example, "own": bangalore})


def _mask_hint(inputs: "AirborneInputs") -> str:
    return f"about {prose.people(inputs.mask_compliance * inputs.population, 2)} people"


def _efficacy_hint(inputs: "AirborneInputs") -> str:
    cut = f"masks cut all transmission by {prose.share(inputs.mask_compliance * inputs.mask_efficacy)}"
    return cut if inputs.mask_efficacy == MASKS[inputs.mask_type] else f"in place of the mask type's value; {cut}"


def _vaccination_hint(inputs: "AirborneInputs") -> str:
    try:
        susceptible = trajectories([inputs], [State.SUSCEPTIBLE], days=inputs.switch_day)[-1, 0, 0]
    except CannotComputeError:
        return ""
    return f"about {prose.people(inputs.vaccination_rate * susceptible, 2)} people a day at first"


def _treatment_hint(inputs: "AirborneInputs") -> str:
    leaving = inputs.treatment_speedup * inputs.recovery_hospital + inputs.death_hospital + inputs.turnover
    return f"a modelled stay of {prose.number(1 / leaving)} days"


def _arrivals_hint(inputs: "AirborneInputs") -> str:
    total = inputs.infected_arrivals * (inputs.days - inputs.switch_day)
    return f"{prose.people(total)} in all by {prose.day(inputs.end_date)}" if total else "none"


# fmt: off
class AirborneInputs(Inputs):
    district = Choice(
        "District", "bangalore",
        DISTRICTS | {"fig2": "The paper's example district", "own": "Your own (starts from Bangalore's values)"},
        source="paper", help="Sets the population and the rates that the authors fitted.")
    mask_compliance = Share(
        "People wearing masks", BASELINE_LEVERS["mask_compliance"], symbol="c_m", source="paper", hint=_mask_hint,
        help="The share of people who wear one.")
    mask_type = Choice(
        "Mask type", "basic",
        {"basic": "Basic, as in the baseline", "cloth": "Cloth", "surgical": "Surgical", "n95": "N95"},
        source="paper", help="Sets how much transmission a mask stops, unless you set that yourself.")
    mask_efficacy = Share(
        "Transmission a mask stops", Depends("mask_type", MASKS), (0, 0.95), symbol="ε_m", source="paper",
        hint=_efficacy_hint,
        help="Cloth 38%, surgical 55%, N95 95%.")
    vaccination_rate = Share(
        "Susceptible people vaccinated a day", BASELINE_LEVERS["vaccination_rate"], (0, 0.05), symbol="ξ_s",
        source="paper",
        hint=_vaccination_hint, help="The share of those still susceptible who are vaccinated each day.")
    treatment_speedup = Number(
        "Faster recovery in hospital", BASELINE_LEVERS["treatment_speedup"], (1, 1.5), unit="×", symbol="ε_t",
        source="paper",
        hint=_treatment_hint, help="How many times faster patients recover.")
    infected_arrivals = Number(
        "Infected arrivals a day", BASELINE_LEVERS["infected_arrivals"], (0, 100), symbol="Λ", source="paper",
        hint=_arrivals_hint, help="Infectious people who arrive undetected. The paper goes up to 10.")
    measures_start = Date(
        "Measures start", date(2021, 11, 1), (DAY_ZERO + timedelta(1), _LATEST - timedelta(7)),
        source="paper", slider=lambda inputs: (DAY_ZERO + timedelta(1), inputs.end_date - timedelta(7)),
        help="Before this date the levers stand at the paper's baseline.")

    vaccination_rate_recovered = Share(
        "Recovered people vaccinated a day", BASELINE_LEVERS["vaccination_rate_recovered"], (0, 0.05), symbol="ξ_r",
        source="paper", group=_MORE,
        help="The share of the recovered who are vaccinated each day.")
    end_date = Date(
        "Last day", date(2022, 1, 31), (DAY_ZERO + timedelta(8), _LATEST), source="paper", group=_MORE,
        lever=False, help="Totals stop here.")

    refitted = Switch(
        "Use our closer fit", False, group=_FIT, only_when={"district": tuple(DISTRICTS)},
        help="Follows the deaths reported up to 31 Oct 2021 more closely than the published values do.")
    spread_multiplier = Number(
        "Scale transmission", 1, (0.3, 4), unit="×", group=_FIT, log=True,
        help="Multiplies transmission by contact and by air. The Refit tab finds it from deaths.")
    fatality_multiplier = Number(
        "Scale fatality", 1, (0.05, 20), unit="×", group=_FIT, log=True,
        help="Multiplies both death rates. The Refit tab finds it from deaths.")
    seed_multiplier = Number(
        "Scale the first cases", 1, (1e-4, 1e3), unit="×", group=_FIT, log=True,
        help="Multiplies the people infected at the start. The Refit tab finds it from deaths.")

    set_air_share = Switch(
        "Set the share spread by air", False, group="Transmission",
        help="Deaths cannot tell air from contact, so the published split is an assumption worth testing.")
    air_share = Share(
        "Share of R₀ spread by air", _by_district(0.58, 0.54, 0.01), source="assumed", group="Transmission",
        only_when={"set_air_share": (True,)}, help="Moves transmission between air and contact; R₀ stays the same.")
    contact_rate = _spread(
        "Transmission by contact", _by_district(0.2277, 0.1962, 0.3), (0, 1), slider=(0, 0.6), unit="a day",
        symbol="β1", source="fitted", help="Infections a day by one undetected case among susceptible people.")
    air_rate = _spread(
        "Transmission by air", _by_district(4.5394e-6, 6.4749e-6, 6.6248e-8), (0, 1e-3), slider=(0, 2e-5),
        symbol="β2", source="fitted", help="Daily risk for each copy of the virus in a litre of air.")
    shedding_undetected = _spread(
        "Virus shed by an undetected case", _by_district(0.0055, 0.0011, 1.3232e-6), (0, 0.2),
        slider=(0, 0.02), symbol="α_u", source="fitted", help="Copies a litre each day.")
    shedding_detected = _spread(
        "Virus shed by a detected case", _by_district(4.8891e-6, 0.0538, 0.0741), (0, 0.2),
        symbol="α_n", source="fitted", help="Copies a litre each day.")
    air_clearance = _spread(
        "Virus cleared from the air", 1, (0.5, 5), unit="a day", symbol="μ_c",
        help="How fast virus in the air decays or is carried off.")
    detected_contact = Share(
        "Contact kept by detected cases", 0.1852, symbol="ν", source="paper", group="Transmission",
        help="Relative to undetected cases.")

    detected_share = Share(
        "Infections detected", 0.2, (0.02, 0.9), symbol="p", source="paper", group="Illness",
        help="The share of infections that are notified.")
    onset_rate = _rate("Becoming infectious", 0.2, (0.1, 0.5), symbol="γ", help="1 / the latent period.")
    admission_undetected = _rate(
        "Admission, undetected cases", _by_district(0.0104, 2.4095e-7, 0.0223), (0, 0.1), symbol="η_u",
        source="fitted", help="How fast undetected cases enter hospital.")
    admission_detected = _rate(
        "Admission, detected cases", _by_district(0.3908, 0.9997, 0.7846), (0.01, 1), symbol="η_n",
        source="fitted", help="How fast detected cases enter hospital.")
    recovery_undetected = _rate(
        "Recovery, undetected cases", 0.17, (0.05, 0.3), symbol="σ_u", help="1 / the days to recover.")
    recovery_detected = _rate(
        "Recovery, detected cases", 0.072, (0.05, 0.3), symbol="σ_n", help="1 / the days to recover.")
    recovery_hospital = _rate(
        "Recovery in hospital", _by_district(0.7564, 0.8244, 0.9181), (0.05, 1), symbol="σ_h",
        source="fitted", help="1 / the days to recover, before any speed-up.")
    death_detected = _rate(
        "Death, detected cases", 0.0017, (0, 0.01), symbol="δ_n", help="Deaths outside hospital.")
    death_hospital = _rate(
        "Death in hospital", _by_district(0.0028, 0.0019, 0.0046), (0, 0.05), symbol="δ_h", source="fitted",
        help="The share of patients who die each day.")
    immunity_loss = _rate(
        "Loss of immunity", 1 / 365, (0, 1 / 90), symbol="θ", help="1 / the days that immunity lasts.")
    turnover = _rate(
        "Births and other deaths", 3.891e-5, (1e-5, 1e-4), symbol="μ", help="1 / the days of a lifetime.")

    population = _at_start(
        "Population", _by_district(12_765_000, 11_235_000), (1e5, 3e7), symbol="N_init",
        help="Transmission by air grows with it, so it changes R₀ too.")
    susceptible_share = Share(
        "Susceptible at the start", 0.7, (0.3, 0.99), source="paper", group=_START,
        help="The rest of the population is assumed immune.")
    protected_share = Share(
        "Vaccinated at the start", 0.0016, (0, 0.7), source="inferred", group=_START,
        help="The paper gives no value; this one reproduces its Table 3.")
    initial_exposed = _at_start(
        "Exposed at the start", _by_district(121, 718), (0, 15_000), symbol="E(0)", source="fitted",
        help="Infected, not yet infectious.")
    initial_undetected = _at_start(
        "Undetected at the start", 500, (0, 15_000), symbol="Iu(0)", help="Infectious and not notified.")
    initial_detected = _at_start(
        "Detected at the start", _by_district(282, 165), (0, 15_000), symbol="In(0)",
        help="Notified and not in hospital.")
    initial_hospital = _at_start(
        "In hospital at the start", 10, (0, 15_000), symbol="Ih(0)", help="Patients on the first day.")
    initial_recovered = _at_start(
        "Recovered at the start", 1000, (0, 50_000), symbol="R(0)", help="Immune for now, after infection.")
    initial_virus = _at_start(
        "Virus in the air at the start", 1e-7, (0, 10), symbol="V(0)", help="Copies a litre.")
    # fmt: on

    def check(self) -> None:
        if (self.end_date - self.measures_start).days < 7:
            raise InputError(
                "measures_start",
                "Measures start (measures_start) must be at least a week before the last day (end_date), "
                f"but they are {prose.day(self.measures_start)} and {prose.day(self.end_date)}.",
            )
        if self.susceptible_share + self.protected_share > 1 + 1e-12:
            raise InputError(
                "protected_share",
                "The shares vaccinated (protected_share) and susceptible (susceptible_share) at the start "
                "add up to more than 100%.",
            )
        if self.set_air_share and self.shedding_undetected + self.shedding_detected < _LEAST_SHEDDING:
            raise InputError(
                "set_air_share",
                "The share spread by air (set_air_share) can be set only when cases shed virus: raise "
                "shedding_undetected or shedding_detected to at least 0.0000001.",
            )

    @property
    def switch_day(self) -> int:
        """The levers act over the 24 hours that end on the start date."""
        return (self.measures_start - DAY_ZERO).days - 1

    @property
    def days(self) -> int:
        return (self.end_date - DAY_ZERO).days
