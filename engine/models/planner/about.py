"""The planner in words."""

from engine.disease.written import illness_in_text
from engine.model.declaration import About

_PLACES_AND_MEASURES = """\
Regions are i and j, and ages a and b. T is those who travel, and N all who are alive. Journeys and the
four stages of quarantine have the same flows, with their own f (0 in quarantine).

Set each morning. A kind of measure stands for the highest level among its rows that cover the region:
strength min(1, (days since its start + 1)/(ramp_days + 1)). The sliders add rows of their own.
  lock_i = 1 in any lockdown              cut_i = max(contact_cut in the slider's lockdown, lockdown)
  M_i = M_home + shield ((1 - schools) M_school + (1 - work) M_work + (1 - gatherings) M_other)
        shield is 1 - shielding where either age is shielded; M is the sum with no measure
  mask_i = 1 - mask_efficacy max(mask_compliance, masks)
  change_i = (1 + variant)(1 + seasonal_swing cos(2 pi (days since the season's peak)/365.25))
  beta_i = transmission_scale r0_i/(spectral radius of susceptibility_a M_ab infectious_days_b)
  b_i  = beta_i transmission_by_day_i change_i mask_i (1 - cut_i)
  open_ij = (1 - travel_cut max(lock_i, lock_j))(1 - max(travel_i, travel_j))
  m_ij = migration_scale (migrants_ij open_ij + exodus_ij)/population_i     at most 1 in all
  q_ij = visit_scale visitors_ij open_ij/population_i       at most 0.9 in all; q_ii is the rest
  free_i = beds_i (1 - bed_occupancy_i + beds)              short = max(0, 1 - free_i/H_i)
        likewise short_icu from icu_beds and C; each is 0 where no beds are entered
  speedup = treatment_speedup from its date, else 1

Infection, vaccination and movement
  present_jb = N_jb - T_jb + sum_i q_ij T_ib
  g_ja = b_j sum_b M_j,ab ((1 - isolation_j) I_jb + sum_i q_ij (P_ib + a A_ib))/present_jb
  f_ia = susceptibility_a sum_j q_ij g_ja                   a is asymptomatic_infectiousness
  imports     E_i gains its share of imports_per_day, times (1 - travel_cut lock_i)(1 - travel_i)
  doses       shared among regions by population times dose_weight, until dose_stock is delivered.
              Each vaccine_order in turn takes left tanh(willing/(7 left)) of what is left, where
              willing_a = max(vaccine_uptake - c_a, 0) N_a. Coverage c_a' = doses_a/N_a
  dosing      doses_a/max((1 - take c_a) N_a, S_a)
  migration   X_i -> X_j at m_ij, for each X that travels
  boarding    X_i -> X_r at load_r/max(T_i, all loads leaving i)
  journey     f = min(10, susceptibility_a beta_i change_i mask_i contacts journey_contact)
              (P + I + a A)/(everyone on board), where contacts is the average person's in M
  arrival     X_r leaves at 1/journey_days, quarantine_share of it into quarantine
  quarantine  four stages, each left at 4/quarantine_days; I stays until recovered or admitted

Estimated travel is shared among each region's six strongest partners, in proportion to
  (population_i population_j)^0.74/max(km apart, their mean radius, 10)^1.31

contact_days_lost adds up, over days, the average person's 1 - (1 - cut_i)(contacts in M_i)/(those in M).

From reported counts, r0_i and transmission_by_day_i come from the fit, divided by today's mask and
contact factors. With the outlook "No new measures" a lockdown's cut comes on top of today's
restrictions; with the others it counts only as far as it is stricter.

The network's R0 is the spectral radius of the next-generation matrix over regions and ages."""

ABOUT = About(
    summary=(
        "The planner is one model of regions linked by migration, visits and organised returns, with ages, wards, "
        "intensive care and a timeline of measures. A plan has only the parts that it uses."
    ),
    equations=f"{illness_in_text()}\n\n{_PLACES_AND_MEASURES}",
    limits=(
        "It compares options and is not a forecast. Within a region, people of one age mix evenly, which overstates "
        "the peak in a large state. People change their behaviour only when a measure tells them to.",
        "One table of contacts serves every region, and nobody ages. Estimated travel gets a typical pair of regions "
        "wrong by a factor of about three.",
        "All deaths happen in hospital. Lacking a bed kills only if the plan says so, and any such figure rests on "
        "opinion. Where no beds are entered, everyone gets one.",
        "Totals end with the run, which favours measures that only delay. A fraction of a person still transmits, so "
        "only Chance can say whether an outbreak dies out or when it arrives. It leaves out superspreading.",
        "Returning workers are infected as often as anyone where they set out, and stay home for good. Only organised "
        "journeys add a risk of their own, so an exodus looks safer than it is. Results for the home regions rest "
        "heavily on the assumed exodus and visits.",
        "Nobody is infected inside quarantine, but stays vary around the average: at 14 days, 14% of a newly infected "
        "arrival's transmission gets out, against 6% with a strict stay. Places are counted for the full stay.",
        "The vaccine works at once, and there are no boosters. Migrants take on the coverage of their new region. "
        "If its protection fades, the vaccinated are overstated where many were already immune.",
        "A fit to reported counts already includes the measures in force, so levers are changes from today's. Its "
        "bands leave out doubt about its assumptions, and counts cannot show what a measure prevented.",
        "Costs are days, doses and vehicles, and money only at your own prices. They leave out the wider economy.",
        "Synchrony shows similar timing, not that travel caused it, and it changes with the length of the run.",
    ),
    departures=(
        "The planner is EpiRoute's own model, and reproduces none of the studies' published results.",
        "In the example the populations, everyday migration (Census 2011), return routes, vehicles and mask efficacy "
        "have sources. All else is assumed: beds, R₀, first cases, the exodus, visitors, doses, the disease and the "
        "dates.",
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
