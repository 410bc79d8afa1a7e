import models
from models.studies.uplink.scenario import UplinkScenario

# From Vallado's public SGP4 verification set: a sun-synchronous satellite at 780 km, and debris at 400 km.
CBERS = (
    "1 28057U 03049A   06177.78615833  .00000060  00000-0  35940-4 0  1836\n"
    "2 28057  98.4283 247.6961 0000884  88.1964 271.9322 14.35478080140550"
)
DEBRIS = (
    "1 06251U 62025E   06176.82412014  .00008885  00000-0  12808-3 0  3985\n"
    "2 06251  58.0579  54.0425 0030035 139.1568 221.1854 15.56387291  6774"
)


def run(**tables):
    return models.run(UplinkScenario.build(tables))


def uplink(elevation_deg=55, aperture_m=0.1078, modes=3, method="modal", **tables):
    return run(
        link={"elevation_deg": elevation_deg, "method": method},
        transmitter={"aperture_m": aperture_m, **tables.pop("transmitter", {})},
        adaptive_optics={"modes": modes},
        **tables,
    )
