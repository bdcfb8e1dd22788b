"""The calculation sheet: one HTML page, with its drawings."""
