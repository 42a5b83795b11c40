"""The planner's answer and analyses."""
