"""The figures of the radio and of the laser, each None where there is no such branch."""

from ... import wording
from ...link.radio import free_space_loss_db
from ...link.sun_transit import month_and_day
from ...numerics import Array
from ...schema import figure
from .result import PathResult, availability_text, metres_text


def date_text(day_of_year: int) -> str:
    month, day = month_and_day(day_of_year)
    return f"{day} {wording.MONTHS[month - 1]}"


class BranchFigures(PathResult):
    @figure("Low k-factor")
    def low_k_factor(self) -> float | None:
        """Exceeded for 99.9 % of the worst month."""
        radio = self.hop.radio
        return radio.low_k_factor if radio else None

    @figure("Fresnel clearance", show=lambda radii: f"{round(radii, 2) + 0:.2f}".replace("-", "−"))
    def fresnel_clearance(self) -> float | None:
        """The least clearance at the median k, in radii of the first Fresnel zone."""
        radio = self.hop.radio
        return self.line.fresnel_clearance(radio.radios.frequency_ghz, radio.k_factor) if radio else None

    @figure("Fresnel clearance at low k")
    def low_fresnel_clearance(self) -> float | None:
        """Likewise, at the low k."""
        radio = self.hop.radio
        return self.line.fresnel_clearance(radio.radios.frequency_ghz, radio.low_k_factor) if radio else None

    @figure("Radio clear")
    def radio_clear(self) -> bool | None:
        """Whether both of the radio's clearance rules are met."""
        radio = self.hop.radio
        return radio.clear if radio else None

    @figure("Diffraction loss")
    def diffraction_loss_db(self) -> float | None:
        """At the median k, by the delta-Bullington method. It is in the budget."""
        radio = self.hop.radio
        return radio.diffraction_db if radio else None

    @figure("Diffraction loss at low k")
    def low_diffraction_loss_db(self) -> float | None:
        """It is not in the budget."""
        radio = self.hop.radio
        return self.line.diffraction_loss_db(radio.radios.frequency_ghz, radio.low_k_factor) if radio else None

    @figure("Free-space loss")
    def free_space_loss_db(self) -> float | None:
        """Between isotropic antennas."""
        radio = self.hop.radio
        return float(free_space_loss_db(radio.radios.frequency_ghz, self.line.slant_km)) if radio else None

    @figure("Loss to gases")
    def gas_loss_db(self) -> float | None:
        """In the standard air of the path's altitude (ITU-R P.676)."""
        radio = self.hop.radio
        return radio.gases_db if radio else None

    @figure("Receive level")
    def received_power_dbm(self) -> float | None:
        """In clear air, at the most robust mode's power."""
        radio = self.hop.radio
        return radio.budget.received_dbm if radio else None

    @figure("Radio margin")
    def radio_margin_db(self) -> float | None:
        """What the most robust mode has for rain and multipath."""
        radio = self.hop.radio
        return radio.margin_db if radio else None

    @figure("Radio margin needed", show=wording.needed_db)
    def required_radio_margin_db(self) -> float | None:
        """The least with which the radio alone meets the target, in its most robust mode."""
        radio = self.hop.radio
        return radio.required_margin_db(self.allowed_pct) if radio else None

    @figure("Rain fade at 0.01 %")
    def rain_001_db(self) -> float | None:
        """By ITU-R P.530, without wet antennas."""
        radio = self.hop.radio
        return radio.rain_001_db if radio else None

    @figure("Rain outage", log=True)
    def rain_outage_pct(self) -> float | None:
        """Of the most robust mode, in the year. 0 means under 0.001 %."""
        radio = self.hop.radio
        return float(radio.mode_rain_pct[0]) if radio else None

    @figure("Multipath occurrence factor", log=True)
    def multipath_occurrence_pct(self) -> float | None:
        """p0 of ITU-R P.530. It is 0 up to 5 km."""
        radio = self.hop.radio
        return radio.occurrence_pct if radio else None

    @figure("Multipath outage, worst month", log=True)
    def multipath_worst_month_pct(self) -> float | None:
        """Of the most robust mode, to flat fading."""
        radio = self.hop.radio
        return float(radio.multipath_pct(radio.margin_db, worst_month=True)) if radio else None

    @figure("Multipath outage", log=True)
    def multipath_outage_pct(self) -> float | None:
        """Likewise, in the year."""
        radio = self.hop.radio
        return float(radio.mode_multipath_pct[0]) if radio else None

    @figure("Radio availability", show=availability_text)
    def radio_availability_pct(self) -> float | None:
        """Of the radio alone, in its most robust mode."""
        radio = self.hop.radio
        return 100 - float(radio.mode_down_pct[0]) if radio else None

    @figure("Radio's worst month", show=availability_text)
    def radio_worst_month_availability_pct(self) -> float | None:
        """Less the worst months of both rain and multipath."""
        radio = self.hop.radio
        return 100 - radio.worst_month_pct() if radio else None

    @figure("Availability by mode", show=availability_text)
    def mode_availability_pct(self) -> Array | None:
        """Of the radio alone, from its most robust mode up."""
        radio = self.hop.radio
        return 100 - radio.mode_down_pct if radio else None

    @figure("Radio throughput")
    def radio_throughput_gbps(self) -> float | None:
        """The year's mean, with the radio alone."""
        radio = self.hop.radio
        return radio.throughput_gbps if radio else None

    @figure("Reflection point")
    def reflection_km(self) -> float | None:
        """From A, on the level mirror or else on the line fitted to the ground."""
        return self.hop.reflection.distance_km if self.hop.reflection else None

    @figure("Reflection delay", unit="ns")
    def reflection_delay_ns(self) -> float | None:
        """Behind the direct ray."""
        return self.hop.reflection.delay_ns if self.hop.reflection else None

    @figure("Cross-polar outage, multipath", log=True)
    def xpd_multipath_pct(self) -> float | None:
        """In the worst month. It stands beside the availability, not in it."""
        radio = self.hop.radio
        return radio.cross_polar_pct[0] if radio and radio.cross_polar_pct else None

    @figure("Cross-polar outage, rain", log=True)
    def xpd_rain_pct(self) -> float | None:
        """In the year, likewise."""
        radio = self.hop.radio
        return radio.cross_polar_pct[1] if radio and radio.cross_polar_pct else None

    @figure("Laser clearance", show=metres_text)
    def laser_clearance_m(self) -> float | None:
        """The least room beside the light that reaches the lens. Below zero the laser is blocked."""
        return self.hop.laser_clearance_m

    @figure("Laser clear")
    def laser_clear(self) -> bool | None:
        """Whether that is at least the room that is asked for."""
        return self.line.meets(self.hop.lasers.rule) if self.hop.lasers else None

    @figure("Laser margin")
    def laser_margin_db(self) -> float | None:
        """What is left for fog, rain and snow."""
        return self.hop.laser_budget.margin_db if self.hop.laser_budget else None

    @figure("Laser availability", show=availability_text)
    def laser_availability_pct(self) -> float | None:
        """Of the laser alone."""
        return 100 - self.hop.laser_down_pct if self.hop.lasers else None

    @figure("Sun in the receiver at A", unit="min")
    def sun_a_minutes(self) -> float | None:
        """In a year, with no cloud. It is not taken off the availability."""
        return self.hop.sun[0].minutes if self.hop.sun else None

    @figure("Sun in the receiver at B", unit="min")
    def sun_b_minutes(self) -> float | None:
        """In a year, with no cloud. It is not taken off the availability."""
        return self.hop.sun[1].minutes if self.hop.sun else None

    @figure("Sun's dates at A", show=date_text)
    def sun_a_days(self) -> list[int] | None:
        """The day of the year at the middle of each spell."""
        return self.hop.sun[0].days if self.hop.sun else None

    @figure("Sun's dates at B", show=date_text)
    def sun_b_days(self) -> list[int] | None:
        """The day of the year at the middle of each spell."""
        return self.hop.sun[1].days if self.hop.sun else None
