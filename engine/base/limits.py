"""How much one request may ask for. Each limit is well above real use."""

BODY_BYTES = 4_000_000
LINK_CHARACTERS = 500_000
SHAREABLE_LINK_CHARACTERS = 4_000  # mail and chat programs cut longer ones
UPLOAD_BYTES = 50_000_000
JSON_DEPTH = 12
INPUT_NAMES = 300  # in one link or set of inputs
MARKED_CELLS = 200  # faults reported in one table
COMPARED_SCENARIOS = 4
WORKBOOK_CELLS = 2_000_000  # of series; the CSV export holds the rest
GRID_POINTS = 61  # along one axis
GRID_WORK = 250_000_000  # runs × days × table rows, in one general analysis
LIGHT_SECONDS = 0.25  # a scenario whose run is estimated at more is heavy work, whatever is asked of it
LIGHT_OVERRUN_SECONDS = 2  # of processor time; on a server, light work that takes longer starts again as heavy
HEAVY_JOBS = 2  # at once, in one process
HEAVY_SECONDS = 100  # for one heavy run or analysis on a server; a page waits 120
UPLOAD_SECONDS = 60  # for reading or fitting what a user sent to a server
PLANNER_BAND_WORK = 100_000_000  # a band's draws, or synchrony's runs, times a run's work in days of one region
PLANNER_ANALYSIS_WORK = 120_000_000  # likewise, for all the runs of one analysis
PLANNER_CHANCE_WORK = 2_000_000_000  # chance runs times the state rows that each steps through, with the baseline's
PLANNER_SEARCH_WORK = 800_000_000  # runs × days × rows of the state, in one search for a plan
PLANNER_FITS = 2_000  # fits to reported counts in one analysis
