"""From weekly reported cases and deaths to today's state, with its uncertainty, and the weeks ahead.

calibration = calibrate(WeeklyCounts.of(population, last_date, cases, deaths), Assumptions(), Disease())
calibration.draws.today                 # [compartment, draw]
future(calibration, weeks=26)           # transmission and death share, [week, draw]
possible_reports(calibration)                   # what may be reported, by measure, [week, draw]
"""
