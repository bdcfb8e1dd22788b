"""A load that heats: conduction in it and in linings, in a batch furnace or moving through
zones.
"""
