"""The model in words."""

from engine.model.declaration import About

ABOUT = About(
    summary=(
        "One well-mixed district in which infection passes by contact and through the air. The authors fitted it to "
        "deaths in Bangalore and Chennai from 16 Jan to 31 Oct 2021, and compared masks, vaccination, faster recovery "
        "in hospital and infected arrivals over the next three months. A load is the sum of the daily numbers in "
        "hospital, or detected and not in hospital, from the eve of the measures to the last day."
    ),
    equations="""\
S susceptible   E exposed   Iu undetected   In detected   Ih in hospital   R recovered
P protected by vaccine   V virus in the air   N = S + E + Iu + In + Ih + R + P

m       = 1 - c_m ε_m
contact = m β1 S (Iu + ν In) / N
air     = m β2 S V

S'  = μ N_init - contact - air - (μ + ξ_s) S + θ R
E'  = contact + air - (γ + μ) E
Iu' = Λ + (1 - p) γ E - (η_u + σ_u + μ) Iu
In' = p γ E - (η_n + σ_n + δ_n + μ) In
Ih' = η_u Iu + η_n In - (ε_t σ_h + δ_h + μ) Ih
R'  = σ_u Iu + σ_n In + ε_t σ_h Ih - (θ + μ + ξ_r) R
P'  = ξ_s S + ξ_r R - μ P
V'  = α_u Iu + α_n In - μ_c V
deaths' = δ_n In + δ_h Ih

u = γ (1 - p) / ((γ + μ)(η_u + σ_u + μ))      n = γ p / ((γ + μ)(η_n + σ_n + δ_n + μ))
R_contact = β1 (u + ν n)                      R_air = β2 N_init (α_u u + α_n n) / μ_c
R0 = R_contact + R_air                        effective R = m S (R_contact / N + R_air / N_init)""",
    limits=[
        "It compares options and is not a forecast. It has no new variants, so it misses the Omicron wave that came "
        "during the paper's projection.",
        "Only deaths were fitted. The modelled stay in hospital is little over a day, so the hospital load is not a "
        "count of beds; detected cases run 1.5 to 2.8 times those reported.",
        "The authors fitted with no measures and projected with some, so the baseline's deaths to 31 Oct 2021 are "
        "17% below those reported in Bangalore and 23% below in Chennai. “Use our closer fit” narrows the gap.",
        "Deaths cannot tell air from contact: the share spread by air is an assumption and R₀ is approximate. "
        "For that reason the model cannot judge ventilation.",
        "The vaccine works at once, fully and for life. There are no lockdowns: a wave ends only when too few people "
        "are left to infect.",
        "Loads count from the start of the measures. Faster spread can therefore lower them: a larger wave before "
        "that date leaves more people immune.",
        "At the start 30% of people are assumed immune and take no part.",
        "The paper's measures start after the wave, when few lives are at stake. Earlier starts are our extension.",
    ],
    departures=[
        "The paper does not say how its projection starts. Running the baseline from 16 Jan 2021 and summing 93 "
        "daily values reproduces its Tables 3 and 4.",
        "The share vaccinated at the start is not given. We inferred 0.16% from one cell of Table 3 for each district.",
        "In our copy of Table 3, the rows for vaccinating 1% and 3% of the recovered a day hold the figures that "
        "0.5% and 1% give. Both labels are shown.",
        "Our copy of the formula for the bifurcation coefficient a counts mixed derivatives once. We count them "
        "twice, which about doubles it; its sign and the conclusion stand.",
        "The paper allows for infection that persists with R₀ below 1, but the conditions for that are never met.",
        "The paper finds that masks do little, from moving one mask lever with the other at 10%. Only their product "
        "matters, and raised together they are the strongest pair of measures.",
        "Effective R, the free start date, the air share and the three-multiplier refit are ours.",
    ],
    citation=(
        "Pal S and Ghosh I (2022). A mechanistic model for airborne and direct human-to-human transmission of "
        "COVID-19: effect of mitigation strategies and immigration of infectious persons. "
        "The European Physical Journal Special Topics."
    ),
)
