"""Figures of the path study, as lists in the hops' order. A hop to which one does not apply has None."""

from ...schema import figure
from .result import NetworkResult


class HopFigures(NetworkResult):
    def _of_each(self, key: str) -> list[float | None] | None:
        values = [link.path.get(key) if link.path else None for link in self.links]
        return values if any(value is not None for value in values) else None

    @figure("Hops' radio margins")
    def hop_radio_margin_db(self) -> list[float | None] | None:
        """What each most robust mode has for rain and multipath."""
        return self._of_each("radio_margin_db")

    @figure("Hops' Fresnel clearance at low k")
    def hop_low_fresnel_clearance(self) -> list[float | None] | None:
        """In radii of the first zone."""
        return self._of_each("low_fresnel_clearance")

    @figure("Hops' reflection points", slow=True)
    def hop_reflection_km(self) -> list[float | None] | None:
        """From each one's first site."""
        return self._of_each("reflection_km")

    @figure("Hops' cross-polar outage in rain", log=True)
    def hop_xpd_rain_pct(self) -> list[float | None] | None:
        """For radios that send on both polarisations. It is not in the availability."""
        return self._of_each("xpd_rain_pct")

    @figure("Hops' laser margins")
    def hop_laser_margin_db(self) -> list[float | None] | None:
        """What each has for the weather."""
        return self._of_each("laser_margin_db")

    @figure("Hops' spare room beside the beam")
    def hop_laser_spare_m(self) -> list[float | None] | None:
        """Beyond what each laser's clearance rule asks for. Below zero the rule is broken."""
        hops = (link.path and link.path.hop for link in self.links)
        spare_m = [hop.line.spare_m(hop.lasers.rule) if hop and hop.lasers else None for hop in hops]
        return spare_m if self.hop_laser_margin_db else None

    @figure("Sun in the hops' lasers", slow=True)
    def hop_sun_min(self) -> list[float | None] | None:
        """A year, in both receivers together. It is not in the availability."""
        suns = (link.path and link.path.hop.sun for link in self.links)
        return [sun[0].minutes + sun[1].minutes if sun else None for sun in suns] if self.hop_laser_margin_db else None
