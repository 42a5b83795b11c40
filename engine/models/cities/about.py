"""The model in words."""

from engine.model.declaration import About

ABOUT = About(
    summary=(
        "People in each city are susceptible, exposed, infectious or recovered, and all of them travel. The practical "
        "mode is our adaptation: infection follows the share of a city that is infectious, and lockdowns can be "
        "one-off, stop and go, or triggered by cases. The published mode keeps the paper's equations and rates."
    ),
    equations="""\
For city i, with N = S + E + I + R and m_ij the daily rate of moving from j to i:

move(X) = Σ_j m_ij X_j - X_i Σ_j m_ji   (= L X)
dS/dt = A - F + δ R - d S       + move(S)
dE/dt = F - (σ + d) E           + move(E)
dI/dt = σ E - (γ + α + d) I     + move(I)
dR/dt = γ I - (δ + d) R         + move(R)
Infections accumulate at the rate F and deaths at α I, in the city where they happen.

As published   F = β S I / (1 + η_i I); a lockdown swaps η and m for their closed values.
Practical      F = β_i (1 - contact cut × closed_i) S x / (1 + η x), with x = I / N
               β_i = R₀ × relative contact_i / days infectious;  A = d = 0
               γ + α = 1 / days infectious;  α / (γ + α) = share of infections that end in death
               m_ij = multiplier × travellers_ij / N_j(0) × (1 - travel cut × either end closed)
               An exodus adds -ln(1 - share) / its days to one m_ij while it lasts.

Network R₀ = spectral radius of diag(b) (γ + α + d - L)⁻¹ σ (σ + d - L)⁻¹,
with b_i = β_i (practical) or β N_i(0) (as published).""",
    limits=[
        "The practical mode is illustrative: its cities and rates are chosen, not fitted to data.",
        "Totals stop at the last day. One lockdown looks better largely because it pushes a later wave past it.",
        "Each city is evenly mixed, which overstates the peak of a large or scattered population.",
        "Fractions of a person go on transmitting, so infection never dies out and any travel at all carries it to "
        "every linked city in the end. The model cannot show elimination.",
        "Infectious people travel as freely as everyone else, and deaths do not rise when capacity is passed.",
        "If you enter census migration as travel, it counts only changes of residence: it gives the pattern of links "
        "and a floor on their volume. The multiple you apply to it is your own assumption.",
        "The published mode is far harsher than any real outbreak: its rates kill 13.8% of cases, immunity lasts "
        "50 days, and in Fig 8a nearly nine tenths of the metropolis leaves within five days.",
    ],
    departures=[
        "The practical mode is ours. The paper multiplies its transmission rate by a head count, so a few cases put "
        "a whole city at risk at once.",
        "The paper gives no distancing for Figs 2 to 5 and 8. We inferred it from the published peaks: 0.9 and 0.5 "
        "for two cities; 0.5, 0.25 and 1 for three, which is loosely determined and makes the countryside more "
        "cautious than the town, against the text.",
        "Fig 6's two migration rates are not defined; we read the first as towards the large city. Fig 9 has no "
        "inputs, so ours are chosen.",
        "The paper's disease-free state leaves out arrivals. We headline R₀ for the starting populations, and show "
        "the true disease-free state and the paper's own beside it.",
        "The two-city formula for R₀ has slips in the copy we worked from, a text conversion, so they may not be the "
        "authors'. We use the matrix method and show the formula as printed.",
        "Counts of infections and deaths, the multiplier on travel, and lockdown patterns other than stop and go "
        "from day 0 are our additions to the published mode.",
    ],
    citation=(
        "Kiran R, Roy M, Abbas S, Taraphder A (2021). Effect of population migration and punctuated lockdown on the "
        "spread of infectious diseases."
    ),
)
