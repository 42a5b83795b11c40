"""The study in words."""

from engine.model.declaration import About

ABOUT = About(
    summary=(
        "A lockdown cuts contact, but it also sends workers home. This study follows COVID-19 in Delhi and Uttar "
        "Pradesh from 1 March 2020, with people travelling one way from the day the lockdown starts. The paper "
        "cannot be run as printed, so this is a completed version of it."
    ),
    equations="""\
Each state has S susceptible, E exposed, Q in quarantine, IA without symptoms, IS with symptoms,
IH isolated at home and R recovered. Only the P = a N people at risk take part.

n   = S + E + Q + IA + IS + IH + R
new = β S (IA + IS + η IH) / n            β steps to its lockdown value on day L

S'  = d P - new - d S              + M_S
E'  = new - (ε + k) E              + M_E
Q'  = k E + α IA - χ Q             + H
IA' = k ε E - (α + χ) IA           + M_IA
IS' = (1 - k) ε E - φ IS           + M_IS
IH' = φ IS - (χ + δ) IH
R'  = χ (Q + IA + IH) - d R        + M_R

reported cases a day = p (k E + α IA + φ IS + H)        deaths a day = δ IH

From day L, J_X = m X leave Delhi each day, for X = S, E, IA, IS, R, and arrive Ω days later.
Delhi:          M_X = -J_X(t)                 H = 0
Uttar Pradesh:  M_X = J_X(t - Ω)              for S and R
                M_X = (1 - q) J_X(t - Ω)      for E, IA and IS
                H   = q (J_E + J_IA + J_IS)(t - Ω)

Reproduction number, with m = 0 in Uttar Pradesh and before lockdown:
β ε / (ε + k + m) × [k / (α + χ + m) + (1 - k) / (φ + m) × (1 + η φ / (χ + δ))]""",
    limits=[
        "The size of the lockdown date's effect is uncertain. Starting from 7, 35 or 350 cases without symptoms fits "
        "the reports about equally well, yet ten days earlier then cuts Delhi's cases by 80%, 66% or 23%.",
        "The model runs ahead of the early reports: 254 cases in Delhi and 321 in Uttar Pradesh before 25 March, "
        "where 30 and 35 were reported.",
        "Migration is an assumption. Fits with none, and with ten times the paper's rate, match about equally well, "
        "yet put 0% or 32% of Uttar Pradesh's cases down to it.",
        "More migration lowers the two states' total only because people move to where R is lower. The model has no "
        "infection on the journey, no crowding at stations and no arrivals from other states, so this is no evidence "
        "that an exodus helps.",
        "Daily reports vary 17 to 33 times more than chance alone would explain, so no confidence bands are drawn. "
        "Deaths were not fitted.",
    ],
    departures=[
        "The paper prints one contact rate for each state, which by itself gives about a twentieth of the reported "
        "cases. We use it in lockdown, and fit a second rate for the days before.",
        "The paper gives no value for the spread left in home isolation. Each of its two printed values of R₀ "
        "implies 50%.",
        "The printed R₀ has the wrong sign on home isolation, and counts the whole population where the runs use "
        "only the people at risk. We correct both, and show the paper's values labelled “as printed”.",
        "The paper takes people out of Delhi by its numbers of some days before, which turns head counts negative "
        "when migration is high. Here they leave at once and arrive later.",
        "Contact is shared among the people now in a state. With a fixed number, emptying Delhi would itself "
        "lower contact there.",
        "Reported cases are a share of the people entering quarantine or isolation; the paper does not say which "
        "flow it counts.",
        "Quarantine on arrival is our addition, from an idea in the paper's section 6.1.",
        "Synchrony (PSC) has its usual meaning, in which 1 is a constant gap in timing. The paper reads a high "
        "value as the opposite.",
        "Stability comes from numerical eigenvalues. A disease-free state exists with migration too; it is unstable "
        "while R is above 1.",
    ],
    citation=(
        "Dwivedi S, Perumal SK, Kumar S, Bhattacharyya S, Kumari N (2023). Impact of cross border reverse migration "
        "in Delhi–UP region of India during COVID-19 lockdown. Computational and Mathematical Biophysics. "
        "https://doi.org/10.1515/cmb-2022-0151"
    ),
)
