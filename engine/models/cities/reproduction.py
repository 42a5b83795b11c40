"""The network's reproduction number, by each of the paper's methods and ours."""

from typing import Literal

import numpy as np

from engine.analysis.reproduction import spectral_radius
from engine.models.cities.inputs import CitiesInputs
from engine.models.cities.rates import Rates, rates_of
from engine.results.result import Array

Method = Literal["initial", "equilibrium", "printed", "closed_form"]
METHODS: dict[Method, str] = {
    "initial": "Starting populations",
    "equilibrium": "True disease-free state",
    "printed": "The paper's disease-free state",
    "closed_form": "Two-city formula, as printed",
}


def network_r0(inputs: CitiesInputs, *, closed: bool = False) -> float:
    """R0 of the run on screen, with every city open or every city closed."""
    rates = rates_of(inputs)
    # The published model's rate is for each susceptible person; ours already covers the whole city.
    susceptible = rates.network.population if inputs.is_paper else 1
    return _next_generation(rates, rates.matrix(closed), rates.transmission[int(closed)] * susceptible)


def methods_for(inputs: CitiesInputs) -> list[Method]:
    return [method for method in METHODS if method != "closed_form" or len(inputs.paper_cities) == 2]


def paper_r0(inputs: CitiesInputs, method: Method) -> float:
    rates = rates_of(inputs)
    return _by_method(inputs, rates, method, rates.matrix())


def along_route(inputs: CitiesInputs, method: Method, route_rates: Array) -> Array:
    """R0 as the rate from the last city to the first is varied, as in the paper's Figs 1 and 7."""
    rates = rates_of(inputs)
    matrices = np.repeat(rates.matrix()[None], len(route_rates), axis=0)
    matrices[:, 0, -1] = route_rates
    return np.array([_by_method(inputs, rates, method, m) for m in matrices])


def _by_method(inputs: CitiesInputs, rates: Rates, method: Method, m: Array) -> float:
    if method == "closed_form":
        return _closed_form(rates, inputs.transmission_rate, m[0, 1], m[1, 0])
    if method == "printed":  # counts those who leave a city, but not those who arrive
        susceptible = rates.births / (rates.turnover + m.sum(axis=0))
    elif method == "equilibrium":
        susceptible = np.linalg.solve(_leaving(m, rates.turnover), np.full(len(m), rates.births))
    else:
        susceptible = rates.network.population
    return _next_generation(rates, m, inputs.transmission_rate * susceptible)


def _leaving(m: Array, rate: float) -> Array:
    """How a compartment empties, through `rate` and through migration."""
    return np.diag(rate + m.sum(axis=0)) - m


def _next_generation(rates: Rates, m: Array, infections: Array) -> float:
    exposed = _leaving(m, rates.onset + rates.turnover)
    infectious = _leaving(m, rates.recovery + rates.death + rates.turnover)
    return float(spectral_radius(infections[:, None] * rates.onset * np.linalg.inv(exposed @ infectious)))


def _closed_form(rates: Rates, beta: float, m12: float, m21: float) -> float:
    """As printed, slips included: it does not equal the matrix method with the same disease-free state."""
    sigma, d, q = rates.onset, rates.turnover, m12 * m21
    a1, a2 = sigma + d + m21, sigma + d + m12
    b1, b2 = (rates.recovery + rates.death + d + rate for rate in (m21, m12))
    k = np.array([[b2 * a2, m12 * (b2 + a1)], [m21 * b1 * a2, b1 * a1 + q]]) / [[m21 + d], [m12 + d]]
    return float(spectral_radius(k) * beta * rates.births * sigma / ((b1 * b2 + q) * (a1 * a2 - q)))
