"""Results as charts, tables, controls and JSON, for pages, exports and commands alike."""
