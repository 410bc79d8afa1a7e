"""Write the cities' climates in data/sites from the ITU-R maps: python -m scripts.derive_cities"""

from models.climate import itu_maps
from models.climate.site_climate import EXCEEDANCE_PCT, mapped_cloud, mapped_rain
from models.data import DATA

# Links and examples name a city by its coordinates, so those of a released city never change.
CITIES = {
    "Addis Ababa": ("Ethiopia", 9.03, 38.74), "Anchorage": ("United States", 61.22, -149.9),
    "Aswan": ("Egypt", 24.09, 32.9), "Athens": ("Greece", 37.98, 23.73), "Auckland": ("New Zealand", -36.85, 174.76),
    "Bangkok": ("Thailand", 13.76, 100.5), "Barcelona": ("Spain", 41.39, 2.17), "Beijing": ("China", 39.9, 116.41),
    "Bergen": ("Norway", 60.39, 5.32), "Berlin": ("Germany", 52.52, 13.4), "Bogotá": ("Colombia", 4.71, -74.07),
    "Buenos Aires": ("Argentina", -34.6, -58.38), "Cairo": ("Egypt", 30.04, 31.24),
    "Cape Town": ("South Africa", -33.92, 18.42), "Chicago": ("United States", 41.88, -87.63),
    "Darwin": ("Australia", -12.46, 130.84), "Delhi": ("India", 28.61, 77.21),
    "Denver": ("United States", 39.74, -104.99), "Dubai": ("United Arab Emirates", 25.2, 55.27),
    "Hampshire": ("United Kingdom", 51.05, -1.15), "Hong Kong": ("China", 22.32, 114.17),
    "Istanbul": ("Türkiye", 41.01, 28.98), "Jakarta": ("Indonesia", -6.21, 106.85),
    "Johannesburg": ("South Africa", -26.2, 28.05), "Kinshasa": ("DR Congo", -4.32, 15.31),
    "Kuala Lumpur": ("Malaysia", 3.133, 101.7), "Lagos": ("Nigeria", 6.52, 3.38), "Lima": ("Peru", -12.05, -77.04),
    "London": ("United Kingdom", 51.5, -0.14), "Los Angeles": ("United States", 34.05, -118.24),
    "Lyon": ("France", 45.76, 4.84), "Madrid": ("Spain", 40.42, -3.7), "Manaus": ("Brazil", -3.12, -60.02),
    "Manila": ("Philippines", 14.6, 120.98), "Marseille": ("France", 43.3, 5.37),
    "Mexico City": ("Mexico", 19.43, -99.13), "Miami": ("United States", 25.78, -80.22),
    "Milan": ("Italy", 45.46, 9.19), "Montreal": ("Canada", 45.5, -73.57), "Moscow": ("Russia", 55.76, 37.62),
    "Mumbai": ("India", 19.08, 72.88), "Nairobi": ("Kenya", -1.29, 36.82),
    "New York": ("United States", 40.71, -74.01), "Paris": ("France", 48.86, 2.35),
    "Perth": ("Australia", -31.95, 115.86), "Reykjavík": ("Iceland", 64.15, -21.94),
    "Rio de Janeiro": ("Brazil", -22.9, -43.23), "Riyadh": ("Saudi Arabia", 24.71, 46.68),
    "Santiago": ("Chile", -33.45, -70.67), "Singapore": ("Singapore", 1.29, 103.85),
    "Sydney": ("Australia", -33.87, 151.21), "Tokyo": ("Japan", 35.68, 139.69),
    "Ulaanbaatar": ("Mongolia", 47.92, 106.92), "Vancouver": ("Canada", 49.28, -123.12),
}  # fmt: skip

HEADER = f"""\
# Written by scripts/derive_cities.py; do not edit. Single points of the ITU-R digital maps, read with itur 0.4.0:
# rain rate and probability from P.837-7, rain height from P.839-4, cloud from P.840-7, altitude from P.1511-2.
# rate_mm_h is exceeded for {", ".join(f"{percent:g}" for percent in EXCEEDANCE_PCT)} % of the year.
"""


def entry(name: str, country: str, latitude_deg: float, longitude_deg: float) -> str:
    rain, cloud = mapped_rain(latitude_deg, longitude_deg), mapped_cloud(latitude_deg, longitude_deg)
    lines = [
        f'["{name}"]',
        f'country = "{country}"',
        f"latitude_deg = {latitude_deg}",
        f"longitude_deg = {longitude_deg}",
        f"altitude_m = {round(itu_maps.altitude_m(latitude_deg, longitude_deg))}",
        f"rain.rate_mm_h = {[round(rate, 4) for rate in rain.rate_mm_h]}",
        f"rain.probability_pct = {round(rain.probability_pct, 5)}",
        f"rain.height_km = {round(rain.height_km, 5)}",
    ]
    if cloud:
        lines += [f"cloud.{key} = {round(value, 5)}" for key, value in vars(cloud).items()]
    return "\n".join(lines) + "\n"


def main() -> None:
    entries = [entry(name, *place) for name, place in CITIES.items()]
    (DATA / "sites" / "cities.toml").write_text("\n".join([HEADER, *entries]), encoding="utf-8")


if __name__ == "__main__":
    main()
