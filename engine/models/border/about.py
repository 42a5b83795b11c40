"""The border model in words."""

from engine.model.declaration import About

ABOUT = About(
    summary="India and Pakistan from 1 March 2021, linked by short visits. People stay counted in their own "
    "country but spend a share of their time in the other, where they can catch or pass on the infection. "
    "People with symptoms and patients do not travel. The paper fitted the rates to reported deaths up to "
    "6 June 2021, once before the lockdowns and once during them.",
    equations="""\
k is the home country, l the other. S susceptible, E exposed, P ahead of symptoms, I with symptoms,
A without symptoms, H in hospital, R recovered, D dead. Each β belongs to the place of contact.

d_k  = δ_I I_k + δ_H H_k                          deaths a day
q_kl = m_kl (1 + d_k) / (1 + d_k + d_l)           time abroad (m_kl without avoidance)
q_kk = 1 - q_kl
T_k  = S_k + E_k + P_k + A_k + R_k                able to travel
M_k  = q_kk T_k + I_k + H_k + q_lk T_l            present in k
h_k  = [β_P (q_kk P_k + q_lk P_l) + β_A (q_kk A_k + q_lk A_l) + β_I I_k + β_H H_k] / M_k
new  = S_k (q_kk h_k + q_kl h_l)                  caught at home and abroad

S' = -new                                A' = (1 - r) σ_2 P - γ_A A
E' = new - σ_1 E                         H' = φ I - (γ_H + δ_H) H
P' = σ_1 E - σ_2 P                       R' = γ_I I + γ_A A + γ_H H
I' = r σ_2 P - (φ + γ_I + δ_I) I         D' = d

One country alone, with u = φ + γ_I + δ_I:   R0 = R_P + R_I + R_A + R_H
R_P = β_P / σ_2     R_I = r β_I / u     R_A = (1 - r) β_A / γ_A     R_H = r φ β_H / (u (γ_H + δ_H))

Both with travel: R0 is the larger eigenvalue of K, where j is a place and N a population.
w_kj = m_kj N_k / (m_aj N_a + m_bj N_b)           m_kk = 1 - m_kl
K_kn = Σ_j w_kj m_nj (R_P + R_A)_j + w_kn (R_I + R_H)_n""",
    limits=[
        "There are no vaccines, variants, ages or loss of immunity, so dates years ahead are not forecasts.",
        "The fitted rates have 2% to 3% of infections ending in death in India and over 8% in Pakistan, which is "
        "implausible. The size of the travel effect rests on them. Do not compare infections with confirmed "
        "cases, or the hospital load with beds.",
        "The paper's travel is vast: 1% of India's time is 13.8 million people in Pakistan at any moment.",
        "Travellers react to counts of deaths, so the effect depends on the countries' sizes. It can be switched off.",
        "R₀ can fall while deaths in one country rise. Never rank border policies by it.",
        "Deaths do not fix how R₀ splits between the stages of illness, nor the first two weeks of each curve.",
    ],
    departures=[
        "The paper gives no starting state. We fitted the exposed and those with symptoms to reported deaths up to "
        "22 April 2021, with the paper's rates fixed.",
        "The paper gives no threshold for elimination. We use one new infection a day, chosen in view of its "
        "Table 11. Its Table 6 could not be reproduced with any one threshold.",
        "Moving a lockdown is our extension. It moves that country's transmission rates only: an earlier lockdown "
        "should not change how deadly the illness is.",
        "R₀ with travel is the eigenvalue that the paper's Table 10 follows. It is the larger of the two countries' "
        "own values only when the border is closed.",
        "Where our copy of the paper's formulas is inconsistent (two entries of Appendix C, the rate for visitors "
        "without symptoms, death rates with no country) we follow its other formulas and its tables.",
        "Deaths cannot fix the paper's 14 rates a country, so the refit estimates four numbers instead.",
    ],
    citation="Brozak SJ, Pant B, Safdar S, Gumel AB (2021). Dynamics of COVID-19 pandemic in India and Pakistan: "
    "a metapopulation modelling approach. Infectious Disease Modelling.",
)
