"""What holds for a day: what each kind of measure does, the hospital trigger, and the shortage of beds."""

from numba import prange, uintp

from engine.models.planner.dynamics.equations import count_people, mix, over_visits, share
from engine.models.planner.dynamics.rows import (
    LINK_STEP,
    MOST_MIGRATION,
    MOST_VISITS,
    REGION_STEP,
    Age,
    Cap,
    Header,
    Level,
    Link,
    Record,
    Region,
    RegionAge,
    RegionPair,
    Route,
    RouteAge,
    Run,
    by_age,
    by_pair,
    contacts,
    link_at,
    of_ages,
    on_board,
    region_at,
)
from engine.models.planner.inputs.core import MOST_SPREAD
from engine.models.planner.inputs.mixing import SETTINGS
from engine.numerics.compiled import compiled, compiled_without_allocation
from engine.numerics.flows import add_terms, clear, entries, ratio
from engine.numerics.solver import Indices
from engine.results.result import Array

_HOME, _SCHOOL, _WORK, _OTHER = map(list(SETTINGS).index, ("home", "school", "work", "other"))
_R_TOLERANCE, _MOST_ITERATIONS = 1e-6, 500


@compiled_without_allocation
def _period(day: float, layout: Indices) -> int:
    return int(layout[layout[Header.PERIOD_BY_DAY] + 1 + int(day)])


@compiled_without_allocation
def _read_schedule(day: float, p: Array, layout: Indices, lanes: int) -> None:
    levels, regions = entries(layout, Header.LEVELS, 1), entries(layout, Header.REGIONS, REGION_STEP)
    row = layout[Header.SCHEDULE] + _period(day, layout) * len(levels) * len(regions)
    for level in levels:
        for at in regions:
            _, r = region_at(layout, at)
            for n in prange(lanes):
                p[r + layout[level], n] = p[row, n]
            row += 1


@compiled_without_allocation
def _count_patients(y: Array, p: Array, layout: Indices, lanes: int) -> None:
    ages = layout[Header.AGES]
    count_people(y, p, layout, lanes)
    for at in entries(layout, Header.REGIONS, REGION_STEP):
        _, r = region_at(layout, at)
        clear(p, r + by_age(RegionAge.CARRIERS, ages), ages, lanes)
        for n in prange(lanes):
            p[r + Region.PATIENTS, n] = p[r + Region.ICU_PATIENTS, n] = 0.0
    add_terms(layout, Header.MORNING_TERMS, y, p, lanes)


@compiled_without_allocation
def _short(patients: float, beds: float, free: float) -> float:
    """The share of patients with no bed. With none entered, beds are not known."""
    return share(patients - free, patients) if beds > 0 else 0.0


@compiled_without_allocation
def _share_out_beds(y: Array, p: Array, s: int, r: int, ages: int, n: int) -> float:
    """Gives the free beds on the wards."""
    extra, speedup = p[r + Level.BEDS, n], 1 + p[r + Level.TREATMENT, n]
    free = p[r + Region.FREE_BEDS, n] + extra * p[r + Region.BEDS, n]
    free_icu = p[r + Region.FREE_ICU_BEDS, n] + extra * p[r + Region.ICU_BEDS, n]
    short = p[Run.WARDS_MATTER, n] * _short(p[r + Region.PATIENTS, n], p[r + Region.BEDS, n], free)
    short_icu = p[Run.ICU_MATTERS, n] * _short(p[r + Region.ICU_PATIENTS, n], p[r + Region.ICU_BEDS, n], free_icu)
    for own in range(r, r + ages):
        p[own + by_age(RegionAge.NO_BED, ages), n] = short
        p[own + by_age(RegionAge.TREATED, ages), n] = speedup * (1 - short)
        p[own + by_age(RegionAge.TREATED_NO_BED, ages), n] = speedup * short
        p[own + by_age(RegionAge.NO_ICU_BED, ages), n] = short_icu
        p[own + by_age(RegionAge.TREATED_IN_ICU, ages), n] = speedup * (1 - short_icu)
        p[own + by_age(RegionAge.TREATED_NO_ICU_BED, ages), n] = speedup * short_icu
    y[s + Record.EXTRA_BEDS, n] = extra
    return free


@compiled_without_allocation
def _watch_hospitals(day: float, y: Array, p: Array, s: int, r: int, n: int, free: float) -> None:
    """The trigger sets the levels that other patterns schedule. Asked twice on one morning, it answers the same."""
    patients = p[r + Region.PATIENTS, n]
    if y[s + Record.TRIGGERED, n]:
        too_soon = day - y[s + Record.LAST_TRIGGERED, n] < p[Run.LOCKDOWN_DAYS, n]
        y[s + Record.TRIGGERED, n] = too_soon or patients >= max(p[Run.TRIGGER_OPEN, n] * free, 1)
    elif patients >= max(p[Run.TRIGGER_CLOSE, n] * free, 1):
        y[s + Record.TRIGGERED, n], y[s + Record.LAST_TRIGGERED, n] = 1.0, day
        if not y[s + Record.FIRST_TRIGGERED, n]:
            y[s + Record.FIRST_TRIGGERED, n] = day + 1
    first = y[s + Record.FIRST_TRIGGERED, n]
    p[r + Level.CLOSURE, n] = y[s + Record.TRIGGERED, n]
    p[r + Level.EXODUS, n] = first > 0 and day + 1 - first < p[Run.EXODUS_DAYS, n]


@compiled_without_allocation
def _set_measures(y: Array, p: Array, s: int, r: int, n: int) -> None:
    closed = p[r + Level.CLOSURE, n] > 0 or p[r + Level.LOCKDOWN, n] > 0
    cut = max(p[Run.CONTACT_CUT, n] * p[r + Level.CLOSURE, n], p[r + Level.LOCKDOWN, n])
    today = 1 - p[r + Level.RESTRICTIONS, n]
    contact = (1 - cut) * today if p[Run.CUTS_FURTHER, n] else min(1 - cut, today)
    change = (1 + p[r + Level.VARIANT, n]) * (1 + p[r + Level.SEASON, n])
    change *= 1 - p[Run.MASK_EFFICACY, n] * p[r + Level.MASKS, n]
    spread = p[r + Region.BETA, n] * p[r + Level.TRANSMISSION, n] * change * contact
    p[r + Region.SPREAD, n], p[r + Region.JOURNEY_CHANGE, n] = min(spread, MOST_SPREAD), change
    allowed = (1 - p[Run.TRAVEL_CUT, n] * closed) * (1 - p[r + Level.TRAVEL, n])
    p[r + Region.IMPORTS, n] = p[r + Region.FULL_IMPORTS, n] * allowed
    p[r + Region.LEAVING, n] = p[r + Region.VISITING, n] = p[r + Region.LOADS, n] = 0.0
    p[r + Region.USUAL_CONTACT, n] = p[r + Region.KEPT_CONTACT, n] = 0.0
    y[s + Record.CLOSED, n], y[s + Record.CONTACT_LOST, n] = closed, cut
    y[s + Record.SCHOOLS_SHUT, n] = 1.0 if closed else p[r + Level.SCHOOLS, n]
    y[s + Record.CAPS, n] = Cap.SPREAD * (spread > MOST_SPREAD + 1e-9)


@compiled_without_allocation
def _set_contacts(y: Array, p: Array, s: int, r: int, ages: int, lanes: int) -> None:
    shielded = of_ages(Age.SHIELDED, ages)
    for pair in range(ages * ages):
        age, other = divmod(pair, ages)
        for n in prange(lanes):
            home, school = p[contacts(_HOME, ages) + pair, n], p[contacts(_SCHOOL, ages) + pair, n]
            work, elsewhere = p[contacts(_WORK, ages) + pair, n], p[contacts(_OTHER, ages) + pair, n]
            outside = (1 - p[r + Level.SCHOOLS, n]) * school + (1 - p[r + Level.WORK, n]) * work
            outside += (1 - p[r + Level.GATHERINGS, n]) * elsewhere
            kept = home + (1 - p[r + Level.SHIELDING, n] * max(p[shielded + age, n], p[shielded + other, n])) * outside
            spread = p[r + Region.SPREAD, n] * p[of_ages(Age.SUSCEPTIBILITY, ages) + age, n] * kept
            p[r + by_pair(RegionPair.SPREAD, ages) + pair, n] = spread
            people = p[r + by_age(RegionAge.SHARE, ages) + age, n]
            p[r + Region.USUAL_CONTACT, n] += people * (home + school + work + elsewhere)
            p[r + Region.KEPT_CONTACT, n] += people * kept
    for n in range(lanes):
        usual = p[r + Region.USUAL_CONTACT, n]
        lost = 1 - p[r + Region.KEPT_CONTACT, n] / usual if usual > 0 else 0.0
        if lost > 1e-12:  # less is round-off
            y[s + Record.CONTACT_LOST, n] += (1 - y[s + Record.CONTACT_LOST, n]) * lost


@compiled_without_allocation
def _set_links(y: Array, p: Array, layout: Indices, lanes: int) -> None:
    for at in entries(layout, Header.LINKS, LINK_STEP):
        k, s, r, s_there, r_there = link_at(layout, at)
        for n in prange(lanes):
            allowed = 1 - p[Run.TRAVEL_CUT, n] * max(y[s + Record.CLOSED, n], y[s_there + Record.CLOSED, n])
            allowed *= 1 - max(p[r + Level.TRAVEL, n], p[r_there + Level.TRAVEL, n])
            fleeing = p[k + Link.EXODUS, n] * p[r + Level.EXODUS, n]
            p[k + Link.MIGRATION, n] = p[k + Link.USUAL_MIGRATION, n] * allowed + fleeing
            p[k + Link.VISITS, n] = p[k + Link.USUAL_VISITS, n] * allowed
            p[r + Region.LEAVING, n] += p[k + Link.MIGRATION, n]
            p[r + Region.VISITING, n] += p[k + Link.VISITS, n]
    for at in entries(layout, Header.LINKS, LINK_STEP):
        k, _, r, _, _ = link_at(layout, at)
        for n in prange(lanes):
            p[k + Link.MIGRATION, n] *= MOST_MIGRATION / max(p[r + Region.LEAVING, n], MOST_MIGRATION)
            p[k + Link.VISITS, n] *= MOST_VISITS / max(p[r + Region.VISITING, n], MOST_VISITS)
    for at in entries(layout, Header.REGIONS, REGION_STEP):
        s, r = region_at(layout, at)
        for n in prange(lanes):
            leaving, visiting = p[r + Region.LEAVING, n], p[r + Region.VISITING, n]
            p[r + Region.STAYING, n] = 1 - min(visiting, MOST_VISITS)
            y[s + Record.CAPS, n] += Cap.MIGRATION * (leaving > MOST_MIGRATION) + Cap.VISITS * (visiting > MOST_VISITS)


@compiled_without_allocation
def _set_routes(day: float, y: Array, p: Array, layout: Indices, lanes: int) -> None:
    ages = layout[Header.AGES]
    for at in entries(layout, Header.ROUTES, LINK_STEP):
        k, s, r, _, _ = link_at(layout, at)
        for n in range(lanes):
            since, seats = day - p[Run.RETURN_DAY, n], p[k + Route.SEATS, n]
            load = min(max(p[k + Route.WORKERS, n] - since * seats, 0.0), seats) if since >= 0 else 0.0
            p[k + Route.LOAD, n] = load
            p[r + Region.LOADS, n] += load
            for age in range(ages):
                susceptibility = p[of_ages(Age.SUSCEPTIBILITY, ages) + age, n]
                spread = susceptibility * p[k + Route.BETA, n] * p[r + Region.JOURNEY_CHANGE, n]
                p[k + on_board(RouteAge.SPREAD, ages) + age, n] = min(spread, MOST_SPREAD)
                if load > 0 and spread > MOST_SPREAD:
                    y[s + Record.CAPS, n] = int(y[s + Record.CAPS, n]) | Cap.JOURNEY


@compiled_without_allocation
def _spectral_radius(p: Array, matrix: int, vector: int, product: int, ages: int, n: int) -> float:
    """By powers, from yesterday's eigenvector. Adding back some of the vector stops it from cycling or reaching 0."""
    radius = 0.0
    for age in range(ages):
        p[vector + age, n] += 1e-9
    for _ in range(_MOST_ITERATIONS):
        before = after = highest = 0.0
        for age in range(ages):
            total = 0.0
            for other in range(ages):
                total += p[uintp(matrix + age * ages + other), n] * p[uintp(vector + other), n]
            p[product + age, n] = total
            before, after = before + p[vector + age, n], after + total
            highest = max(highest, total / (p[vector + age, n] + 1e-300))
        radius = after / before
        if highest - radius <= _R_TOLERANCE * highest or radius < 1e-12:
            break
        for age in range(ages):
            p[vector + age, n] = (0.9 / after) * p[product + age, n] + (0.1 / before) * p[vector + age, n]
    return radius


@compiled_without_allocation
def _note_effective_r(y: Array, p: Array, layout: Indices, lanes: int) -> None:
    """The force of infection's sums, with those who can catch it in place of those who pass it on."""
    ages = layout[Header.AGES]
    here, generation = by_pair(RegionPair.CAUGHT_HERE, ages), by_pair(RegionPair.GENERATION, ages)
    present, met = by_age(RegionAge.PRESENT, ages), by_age(RegionAge.MET, ages)
    mix(p, layout, lanes)
    for at in entries(layout, Header.REGIONS, REGION_STEP):
        _, r = region_at(layout, at)
        for n in range(lanes):
            for age in range(ages):
                everyone = max(p[r + present + age, n] + p[r + by_age(RegionAge.HOUSEBOUND, ages) + age, n], 0.0)
                p[r + present + age, n] = ratio(1.0, everyone)
                p[r + met + age, n] = min(max(p[r + met + age, n], 0.0), everyone)
            for age in range(ages):
                for other in range(ages):
                    spread = p[r + by_pair(RegionPair.SPREAD, ages) + age * ages + other, n]
                    p[r + here + age * ages + other, n] = spread * p[r + met + age, n] * p[r + present + other, n]
    over_visits(p, layout, here, generation, ages * ages, False, lanes)
    for at in entries(layout, Header.REGIONS, REGION_STEP):
        s, r = region_at(layout, at)
        for n in range(lanes):
            for other in range(ages):
                away = p[of_ages(Age.AWAY_DAYS, ages) + other, n]
                home = p[of_ages(Age.HOME_DAYS, ages) + other, n] * (1 - p[r + Level.ISOLATION, n])
                for pair in range(r + other, r + ages * ages, ages):
                    p[pair + generation, n] = away * p[pair + generation, n] + home * p[pair + here, n]
            vector = r + by_age(RegionAge.EIGENVECTOR, ages)
            y[s + Record.R_EFFECTIVE, n] = _spectral_radius(p, r + generation, vector, r + met, ages, n)


@compiled_without_allocation
def _is_like_yesterday(day: float, p: Array, layout: Indices) -> bool:
    return 0 < day == p[Run.KEPT_FOR, 0] and _period(day, layout) == _period(day - 1, layout)


@compiled_without_allocation
def _morning(day: float, y: Array, p: Array, layout: Indices, lanes: int) -> bool:
    """On most days only the shortage of beds can change, which spares the rest and one call of the derivative."""
    ages, is_new = layout[Header.AGES], not _is_like_yesterday(day, p, layout)
    has_changed, changes_daily = is_new, len(entries(layout, Header.ROUTES, LINK_STEP)) > 0
    if is_new:
        _read_schedule(day, p, layout, lanes)
    _count_patients(y, p, layout, lanes)
    for at in entries(layout, Header.REGIONS, REGION_STEP):
        s, r = region_at(layout, at)
        wards, care = r + by_age(RegionAge.NO_BED, ages), r + by_age(RegionAge.NO_ICU_BED, ages)
        for n in range(lanes):
            short = p[wards, n], p[care, n]
            free = _share_out_beds(y, p, s, r, ages, n)
            has_changed |= short != (p[wards, n], p[care, n])
            if p[r + Level.WATCHING, n]:
                changes_daily = True
                _watch_hospitals(day, y, p, s, r, n, free)
            if is_new:
                _set_measures(y, p, s, r, n)
        if is_new:
            _set_contacts(y, p, s, r, ages, lanes)
    if is_new:
        _set_links(y, p, layout, lanes)
        _set_routes(day, y, p, layout, lanes)
    if layout[Header.NOTES_R]:
        _note_effective_r(y, p, layout, lanes)
    p[Run.KEPT_FOR, 0] = 0 if changes_daily else day + 1
    return has_changed


@compiled
def each_morning(day: float, y: Array, p: Array, layout: Indices) -> bool:
    if y.shape[1] == p.shape[1] == 1:
        return _morning(day, y, p, layout, 1)
    return _morning(day, y, p, layout, y.shape[1])
