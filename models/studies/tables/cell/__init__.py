"""The cell, antennas, radio and weather that the three LMDS studies share.

A study adds keys by subclassing. A key that two studies both have carries from one page to the other.
"""
