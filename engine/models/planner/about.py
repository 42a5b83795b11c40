"""The planner in words."""

from engine.model.declaration import About

_EQUATIONS = """\
S susceptible, V vaccinated, E exposed, P presymptomatic, I symptomatic, A asymptomatic,
H in hospital, R recovered, D dead. S, V, E, P, A and R can travel; T is their sum; N = T + I + H.
s share with symptoms, a infectiousness without, h share admitted, e vaccine protection,
w = 1/immunity_days, or 0 if immunity does not fade.

Illness, in each region, journey and quarantine stage (f is its force of infection, 0 in quarantine)
  S' = w R - f S                    V' = -(1 - e) f V
  E' = f (S + (1 - e) V) - E/latent_days
  P' = E/latent_days - P/presymptomatic_days
  I' = s P/presymptomatic_days - I/symptomatic_days
  A' = (1 - s) P/presymptomatic_days - A/asymptomatic_days
  H' = h I/symptomatic_days - D' - out        D' = hospital_fatality H/hospital_days
  R' = (1 - h) I/symptomatic_days + A/asymptomatic_days + out - w R
  out = treatment_speedup (1 - hospital_fatality) H/hospital_days

Set each morning (lock is 1 in a closed region; ij means from i to j)
  beta_i = transmission_scale r0_i/(presymptomatic_days + (1 - s) a asymptomatic_days
                                    + s symptomatic_days)
  mask = 1 - mask_compliance mask_efficacy      open_ij = 1 - travel_cut max(lock_i, lock_j)
  b_i  = beta_i transmission_by_day_i mask (1 - contact_cut lock_i)
  m_ij = migration_scale (migrants_ij open_ij + exodus_ij)/population_i     at most 1 in all
  q_ij = visit_scale visitors_ij open_ij/population_i       at most 0.9 in all; q_ii is the rest

Infection, vaccination and movement
  g_j = b_j (I_j + sum_i q_ij (P_i + a A_i))/(I_j + H_j + sum_i q_ij T_i)     f_i = sum_j q_ij g_j
  imports     E_i gains its share of imports_per_day, times (1 - travel_cut lock_i)
  doses       doses_i = supply_i tanh(max(uptake - c_i, 0) N_i/(7 supply_i)),  c_i' = doses_i/N_i
              S_i -> V_i at doses_i S_i/max((1 - c_i) N_i, S_i)
  migration   X_i -> X_j at m_ij X_i, for each X that can travel
  boarding    X_i -> X_r at load_r X_i/max(T_i, all loads leaving i)
  journey     f_r = min(10, beta_i journey_contact mask) (P_r + I_r + a A_r)/(everyone on board)
  arrival     X_r leaves at X_r/journey_days, quarantine_share of it into quarantine
  quarantine  four stages, each left at 4/quarantine_days; I stays until recovered or admitted

From reported counts, r0_i and transmission_by_day_i come from the fit, divided by today's
mask and contact factors. A lockdown then counts only as far as it is stricter than today.

The network's R0 is the spectral radius of the next-generation matrix over E, P, I and A."""

ABOUT = About(
    summary=(
        "The planner joins ideas from the five studies in one model of regions linked by migration, visits and "
        "organised returns. In the example the populations, everyday migration, return routes, vehicles and mask "
        "efficacy have sources. All else is assumed: beds, R₀, first cases, the exodus, visitors, doses, the "
        "disease and the dates."
    ),
    equations=_EQUATIONS,
    limits=(
        "It compares options and is not a forecast. Each region mixes evenly and has no age groups, which overstates "
        "the peak in a large state. People change their behaviour only when a measure tells them to.",
        "Patients are no likelier to die when beds run out, so an overflow is worse than the deaths shown. "
        "All deaths happen in hospital.",
        "Totals end with the run, which favours measures that only delay. A fraction of a person still transmits, "
        "so the model cannot show elimination.",
        "Returning workers are infected as often as anyone where they set out, and stay home for good. Only organised "
        "journeys add a risk of their own, so an exodus looks safer than it is. Results for the home regions rest "
        "heavily on the assumed exodus and visits.",
        "Nobody is infected inside quarantine, but stays vary around the average: at 14 days, 14% of a newly infected "
        "arrival's transmission gets out, against 6% with a strict stay. Places are counted for the full stay.",
        "The vaccine works at once, never fades and does not make illness milder. There are no boosters, and migrants "
        "take on the coverage of their new region.",
        "A fit to reported counts already includes the measures in force, so levers are changes from today's. Its "
        "bands leave out doubt about its assumptions, and no measure's effect has been checked against real outbreaks.",
        "Costs are days, doses and vehicles, not money, and a mild day of lockdown counts as much as a strict one.",
        "Synchrony shows similar timing, not that travel caused it, and it changes with the length of the run.",
    ),
    departures=(
        "The planner is EpiRoute's own model, and reproduces none of the studies' published results.",
        "Migration and cycling lockdowns follow the cities study, but people with symptoms do not move, and the "
        "trigger watches beds instead of prevalence.",
        "The stages of illness and visits follow the border study, without its avoidance, spread in hospital or "
        "deaths at home.",
        "The fleet follows the repatriation study. Arrivals carry their origin's infections instead of a fixed share.",
        "The exodus follows the Delhi and Uttar Pradesh study, but lasts a set time and has no travel delay.",
        "Masks and faster recovery follow the airborne study, whose vaccine is perfect and which has an air route.",
    ),
    citation=(
        "EpiRoute's own model, drawing on Dwivedi et al., Kiran et al., Brozak et al., Maji et al., and Pal and "
        "Ghosh. Each study's page has its full citation."
    ),
)
