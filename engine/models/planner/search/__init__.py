"""The search behind "Improve this plan". docs/plan-search.md gives its method and limits."""
