"""From a calculation's arrays to a report's rows: for each state, model and method."""
