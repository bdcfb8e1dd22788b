"""The furnace in three dimensions: walls cut into tiles, and gas in zones or in a field of
cells.
"""
