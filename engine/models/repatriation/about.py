"""The model in words."""

from engine.model.declaration import About

ABOUT = About(
    summary=(
        "Stranded workers return to five Indian states in May 2020, and a few of them are infected. Each state's "
        "epidemic is run with and without them; the gap is the extra cases it must care for. The fleet follows from "
        "each route's passengers, distance and turnaround, and a linear programme finds the fastest schedule within "
        "a given fleet and limits on extra cases."
    ),
    equations="""\
S susceptible, E exposed, I infectious and undetected, Q active (found and isolated),
R recovered, D dead, P shielded. Confirmed = Q + R + D. t is days since the state's start date.
N = the state's 2020 population + its returning workers.

S' = α P - β S I / N                           δ(t) = δ1 (1 - exp(-δ2 t))
E' = β S I / N - γ E                           λ(t) = λ1 (1 - exp(-λ2 t))
I' = γ E - δ(t) I + (1 - c) r s                κ(t) = κ1 exp(-κ2 t)
Q' = δ(t) I - (λ(t) + κ(t)) Q + s + c r s
R' = λ(t) Q
D' = κ(t) Q
P' = -α P + a - (1 + r) s

a = workers arriving a day
s = m × the sum over origins of (arrivals × the origin's active cases a head on 29 April)

train round trip = (2 km / speed + turnaround) / 24 days
bus round trip   = (1.125 km / speed + turnaround) / 24 days     to a handover halfway, with halts
vehicles         = passengers a day / capacity × round trip      (buses: × sides of the border)

Fastest schedule: the fewest days, then the least waiting, over x[route, day] ≥ 0 such that
  each route's x adds up to its workers;
  on each day, the vehicles still on a round trip fit within the fleet;
  on each day, a state's arrivals are within its reception limit;
  on each date, a state's extra active cases, taken as linear in x, are within its limit.
The plan is then run through the equations above, and corrected until every peak is within 0.1%.""",
    limits=[
        "The fleet figures are arithmetic. The case figures compare options and are not forecasts: they scale with "
        "the risk among workers, which nobody measured.",
        "The rates were fitted to a few weeks of counts up to 29 April 2020, and other rates fit as well but give very "
        "different results for May. Madhya Pradesh comes out far above what was reported, and Maharashtra far below.",
        "Totals stop on the last day, which flatters a slow return. Later arrivals also look safer because the model "
        "assumes that detection keeps improving.",
        "Infection at each origin stays as it was on 29 April, nobody is infected on the journey, and the states "
        "that workers leave get no relief.",
        "Quarantine appears only as shielding of healthy arrivals. Silent cases mix at once unless caught on arrival.",
        "The fastest schedule moves idle vehicles between routes at once and at no cost, and counts fractions of a "
        "vehicle.",
    ],
    departures=[
        "Bihar borrows four of Uttar Pradesh's rates, with transmission refitted. The paper's rates fit April and then "
        "give over a million cases in May; we chose this knowing that. They remain under “Set of rates”.",
        "Transmission, and the growth of recovery in Uttar Pradesh, are refitted, because Table 7 has too few digits: "
        "its zero allows no recoveries there.",
        "The paper gives no starting values for the exposed and the undetected. Both equal the confirmed count, with "
        "which all five refitted transmission rates round to the printed ones.",
        "Recovery uses the recovery rate. Our copy of the paper's first equation has the death rate there.",
        "Origin shares are rescaled to add up to 100%, and “Other states” includes the home states as origins, which "
        "Table 8 requires.",
        "Vehicles and days are rounded up, and a day's flow is never more than the workers there are. Buses are "
        "counted on one side of the border, as in the paper's formula; its text suggests both, which is an input.",
        "The 2020 populations are kept as printed, although India's and Bihar's do not follow from their census rows.",
        "Testing on arrival, the default risk of 40 and the fastest schedule are ours. The paper only calls for such "
        "a schedule.",
    ],
    citation=(
        "Maji A, Choudhari T, Sushma MB (2020). Implication of repatriating migrant workers on COVID-19 spread and "
        "transportation requirements."
    ),
)
