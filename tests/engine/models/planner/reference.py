"""The planner's equations written a second time, in plain NumPy for SciPy's `solve_ivp`, sharing no code."""

from types import SimpleNamespace

import numpy as np
from scipy.integrate import solve_ivp

S, V, E, P, A, R, ILL, H, D, COVERAGE, INFECTIONS = range(11)
MOBILE = slice(S, ILL)
START = {V: "vaccinated", E: "exposed", P: "presymptomatic", A: "asymptomatic", R: "recovered", ILL: "symptomatic"}
START[H] = "in_hospital"


def over(top, bottom):
    return np.where(bottom > 1e-9, top / np.maximum(bottom, 1e-9), 0.0)


def column(rows, name):
    return np.array([getattr(row, name) for row in rows], float)


class Reference:
    """Groups are the regions, then the journeys, then each region's four stages of quarantine."""

    def __init__(self, inputs):
        self.x = x = inputs
        ids = [region.id for region in x.regions]
        self.n, self.routes = len(ids), len(x.returns)
        self.population = column(x.regions, "population")
        self.flows = {name: np.zeros((self.n, self.n)) for name in ("migrants_per_day", "exodus_per_day", "visitors")}
        for link in x.links:
            for name, matrix in self.flows.items():
                matrix[ids.index(link.origin), ids.index(link.destination)] += getattr(link, name)
        self.origin = np.array([ids.index(route.origin) for route in x.returns], int)
        self.leaves = np.eye(self.n)[self.origin]
        self.reaches = np.eye(self.n)[[ids.index(route.destination) for route in x.returns]]
        self.home = np.vstack([np.eye(self.n), self.reaches, *[np.eye(self.n)] * 4])
        s, a = x.symptomatic_share, x.asymptomatic_infectiousness
        days = x.presymptomatic_days + (1 - s) * a * x.asymptomatic_days + s * x.symptomatic_days
        self.beta = x.transmission_scale * column(x.regions, "r0") / days
        train, bus, km = (column(x.returns, name) for name in ("train_per_day", "bus_per_day", "km"))
        self.seats = x.return_scale * (train + bus)
        hours = over(train * km / x.train_speed + bus * 1.125 * km / x.bus_speed, train + bus)
        self.journey_days = np.maximum(hours / 24, 0.5)

    def day_of(self, name):
        return (getattr(self.x, name) - self.x.start_date).days

    def locks(self, day, patients):
        x, since = self.x, day - self.day_of("lockdown_date") - column(self.x.regions, "lockdown_delay_days")
        may = ((column(x.regions, "locks_down") > 0) | x.lockdown_everywhere) & (since >= 0)
        cycle, free = x.lockdown_days + x.open_days, column(x.regions, "free_beds")
        if x.lockdown_mode == "triggered":
            stays = (self.closed_for < x.lockdown_days) | (patients >= np.maximum(x.trigger_open * free, 1))
            lock = may & np.where(self.closed_for > 0, stays, patients >= np.maximum(x.trigger_close * free, 1))
            self.closed_for = np.where(lock, self.closed_for + 1, 0)
            self.first_closed = np.where(lock, np.minimum(self.first_closed, day), self.first_closed)
            return lock, day - self.first_closed
        if x.lockdown_mode == "none" or not x.lockdown_days:
            return np.zeros(self.n, bool), np.full(self.n, -1)
        cycles = x.lockdown_cycles if x.lockdown_mode == "cycling" else 1
        return may & (since % cycle < x.lockdown_days) & (since < cycle * cycles), np.where(may, since, -1)

    def morning(self, day, patients):
        x, (lock, since_closing) = self.x, self.locks(day, patients)
        mask = 1 - x.mask_compliance * x.mask_efficacy * (day >= self.day_of("mask_date"))
        path = [(region.transmission_by_day or [1])[: day + 1][-1] for region in x.regions]
        allowed, fleeing = 1 - x.travel_cut * np.maximum.outer(lock, lock), since_closing < x.exodus_days
        exodus = self.flows["exodus_per_day"] * (fleeing & (since_closing >= 0))[:, None]
        m = over(x.migration_scale * (self.flows["migrants_per_day"] * allowed + exodus), self.population[:, None])
        q = over(x.visit_scale * self.flows["visitors"] * allowed, self.population[:, None])
        m /= np.maximum(m.sum(axis=1, keepdims=True), 1)
        q /= np.maximum(q.sum(axis=1, keepdims=True) / 0.9, 1)
        returning, weights = day - self.day_of("return_date"), column(x.regions, "import_weight")
        supply = x.doses_per_day * (day >= self.day_of("vaccination_date"))
        return SimpleNamespace(
            b=self.beta * path * mask * (1 - x.contact_cut * lock),
            moves=m - np.diag(m.sum(axis=1)),
            q=q + np.diag(1 - q.sum(axis=1)),
            supply=supply * over(self.population, self.population.sum()),
            imports=x.imports_per_day * over(weights, weights.sum()) * (1 - x.travel_cut * lock),
            load=np.clip(column(x.returns, "workers") - returning * self.seats, 0, self.seats) * (returning >= 0),
            on_board=np.minimum(10, self.beta[self.origin] * x.journey_contact * mask),
            speedup=x.treatment_speedup if day >= self.day_of("treatment_date") else 1,
        )

    def slope(self, t, flat, today):
        x, n, y = self.x, self.n, flat.reshape(11, -1)
        journeys, stages = slice(n, n + self.routes), slice(n + self.routes, None)
        carriers, mobile = y[P] + x.asymptomatic_infectiousness * y[A], y[MOBILE].sum(axis=0)
        ill, patients = y[ILL, :n], y[H, :n]
        f = np.zeros(y.shape[1])
        f[:n] = today.q @ (today.b * over(ill + carriers[:n] @ today.q, ill + patients + mobile[:n] @ today.q))
        f[journeys] = today.on_board * over((carriers + y[ILL])[journeys], (mobile + y[ILL])[journeys]).clip(0, 1)
        caught, broke_through = f * y[S], (1 - x.vaccine_efficacy) * f * y[V]
        onset, shown = y[E] / x.latent_days, y[P] / x.presymptomatic_days
        ended, cleared = y[ILL] / x.symptomatic_days, y[A] / x.asymptomatic_days
        waned, died = x.immunity_wanes * y[R] / x.immunity_days, x.hospital_fatality * y[H] / x.hospital_days
        out = today.speedup * (1 - x.hospital_fatality) * y[H] / x.hospital_days
        change = np.zeros_like(y)
        change[S], change[V], change[E] = waned - caught, -broke_through, caught + broke_through - onset
        change[P], change[A] = onset - shown, (1 - x.symptomatic_share) * shown - cleared
        change[ILL], change[D], change[H] = x.symptomatic_share * shown - ended, died, -died - out
        change[R] = (1 - x.hospital_share) * ended + cleared + out - waned
        change[H, :n] += x.hospital_share * ended @ self.home
        change[INFECTIONS, :n] = (caught + broke_through) @ self.home
        change[E, :n] += today.imports

        living, coverage = mobile[:n] + ill + patients, y[COVERAGE, :n]
        doses = today.supply * np.tanh(over(np.maximum(x.vaccine_uptake - coverage, 0) * living, 7 * today.supply))
        protected = doses * over(y[S, :n], np.maximum((1 - coverage) * living, y[S, :n]))
        change[COVERAGE, :n] = over(doses, living)
        change[S, :n] -= protected
        change[V, :n] += protected

        boarding = y[MOBILE, self.origin] * over(
            today.load, np.maximum(mobile[:n], today.load @ self.leaves)[self.origin]
        )
        arriving, moving_on = y[:H, journeys] / self.journey_days, y[MOBILE, stages] * 4 / x.quarantine_days
        change[MOBILE, :n] += y[MOBILE, :n] @ today.moves - boarding @ self.leaves + moving_on[:, -n:]
        change[MOBILE, journeys] += boarding
        change[:H, journeys] -= arriving
        change[:H, :n] += (1 - x.quarantine_share) * arriving @ self.reaches
        change[:H, stages][:, :n] += x.quarantine_share * arriving @ self.reaches
        change[MOBILE, stages] -= moving_on
        change[MOBILE, stages][:, n:] += moving_on[:, :-n]
        return change.ravel()

    def solve(self, rtol=1e-6, atol=1e-4, day_by_day=True):
        """The regions' states as `[day, row, region]`. Otherwise it restarts only where a timetable changes."""
        self.closed_for, self.first_closed = np.zeros(self.n), np.full(self.n, np.inf)
        y = np.zeros((11, len(self.home)))
        for row, name in START.items():
            y[row, : self.n] = column(self.x.regions, name)
        y[S, : self.n] = self.population - y[:, : self.n].sum(axis=0)
        y[COVERAGE, : self.n] = over(y[V, : self.n], self.population)
        states = [y]
        while (day := len(states) - 1) < self.x.days:
            today, end = self.morning(day, states[-1][H, : self.n]), day + 1
            while not day_by_day and end < self.x.days and same(today, self.morning(end, None)):
                end += 1
            days = np.arange(day + 1, end + 1)
            leg = solve_ivp(
                self.slope, (day, end), states[-1].ravel(), t_eval=days, args=(today,), rtol=rtol, atol=atol
            )
            states += list(leg.y.T.reshape(-1, *y.shape))
        return np.array(states)[:, :, : self.n]


def same(one, other):
    return all(np.array_equal(value, getattr(other, name)) for name, value in vars(one).items())
