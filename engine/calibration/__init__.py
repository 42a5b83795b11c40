"""From weekly reported counts to a forecast, and to today's state with its uncertainty.

counts = WeeklyCounts.of(population, last_date, cases, deaths)
forecasts([Place("Town", counts)])[0].quantiles     # by measure, [week, level]
calibration = calibrate(counts, Assumptions(), Disease())
calibration.draws.today                             # [compartment, draw]
future(calibration, weeks=26)                       # transmission and the shares reported, [week, draw]
"""
