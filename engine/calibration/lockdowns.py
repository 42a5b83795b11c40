"""What real lockdowns of 2020–21 say about one in a plan from counts. docs/plans-from-counts.md has the scores."""

STRENGTH = 0.15
RANGE = {"input": "contact_cut", "low": 0, "high": 2}  # against the strength, so each draw's is even on 0 to 30%
STRONGEST_SUPPORTED = 0.3
LONGEST_WAIT_DAYS = 14  # from the last count to the first closed day

ABOUT_THE_STRENGTH = (
    "The further cut in contact, beyond today’s measures and people’s own care. Real lockdowns in 2020–21 matched "
    "0 to 30%."
)
NOT_MEASURED = (
    "This is not a measured effect. Places lock down when things are worst, and often near a peak that was coming "
    "anyway, so counts cannot show what would have happened otherwise. The true benefit could be much larger, or "
    "smaller."
)
TOO_STRONG = (
    "Stronger than past lockdowns support. At 60%, under half of the cases and deaths that followed were predicted."
)
COUNTS_TWICE = "This outlook already includes typical measures, so a lockdown partly counts twice."
TOO_LATE = (
    "Lockdowns tend to follow bad surprises. In tests from two weeks earlier, deaths were typically 1.6 to 2.1 times "
    "those predicted. Fit again nearer the date."
)
