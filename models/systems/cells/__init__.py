"""Millimetre-wave cells: who interferes with whom, in clear sky, in the year's rain and under a passing storm.

    places = plane.square_mesh(3, 50)
    exposure = Grid(3, TERMINAL_MASKS["narrow"]).downstream(places)
    exposure.clear_cir_db

`rain.penalty.sector_penalty_db` gives what rain takes off that over a map, and `rain.fades.link_in_rain` the whole
distribution for one link. Under a storm, integrate along `exposure.path_ends()` and pass the result to
`exposure.faded_cir_db`.
"""
