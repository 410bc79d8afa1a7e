"""Rain fade: how much does rain take from this radio path, anywhere on Earth?"""

from collections.abc import Callable
from functools import partial

import numpy as np
import streamlit as st

from charts.chart import Drawn
from charts.rain import fade, in_time, rate, two_paths
from models.climate.site_climate import EXCEEDANCE_PCT, cities
from models.numerics import HOURS_PER_YEAR
from models.propagation.rain import itu
from models.propagation.rain.itu import worst_month_pct
from models.studies.rain import RainAnalysis
from models.studies.rain.curves import COMPARED_CITIES, DROP_LAWS
from models.studies.rain.published import PUBLISHED_RAIN, published_changes
from models.studies.tables.polarisation import tilt_deg
from models.wording import duration, significant
from ui.inputs.controls import control
from ui.inputs.site_picker import site_picker
from ui.inputs.uploads import table_upload
from ui.page import study_page
from ui.state.workspace import workspace_for
from ui.views import View, figures, pick, plot, show

Draw = Callable[[RainAnalysis], Drawn]


def fade_table(result: RainAnalysis) -> None:
    percents, (low, high) = result.scenario.target.exceedance_pct, result.climate.distribution.valid_pct
    decibels = result.figures()["attenuation_db"].to_text
    columns = {
        "Of the year": [f"{p:g} %" + ("" if low <= p <= high else " (extrapolated)") for p in percents],
        "Time a year": [duration(p / 100 * HOURS_PER_YEAR) for p in percents],
        "Of the worst month": [f"{significant(float(worst_month_pct(p)), 2)} %" for p in percents],
        "Model": [decibels(value) for value in result.attenuation_db],
        result.path.fade.standard: [decibels(value) for value in result.itu_attenuation_db],
        "Difference": [decibels(value) for value in result.itu_difference_db],
    }
    table, chart = st.columns((3, 2))
    with table:
        st.table(columns, hide_index=True)
        control(workspace_for(result), "target.exceedance_pct", "tab")
    with chart:
        show(result, fade.difference)
    figures(result, ["outage_pct", "itu_outage_pct", "rate_001_mm_h", "wet_length_km"])


def beside_itu(result: RainAnalysis) -> None:
    if not result.fades:
        show(result, rate.other_places)
        return
    show(result, fade.exceedance)
    st.caption("The band allows for a rain rate 20 % out and any usual correlation. The dotted ends are extrapolated.")
    figures(result, ["measured_required_margin_db"])


def drop_sizes(result: RainAnalysis) -> None:
    link, change, (chart, inputs) = result.scenario.link, workspace_for(result).change, st.columns((3, 1))
    with chart:
        show(result, rate.specific_attenuation)
    with inputs, st.container(gap="xsmall"):
        st.caption("Two other laws cover 10 to 30 GHz. Each fills in your own k and α, for this frequency only.")
        for index, (name, law) in enumerate(DROP_LAWS.items()):
            k, alpha = law(link.frequency_ghz, tilt_deg(link), link.elevation_deg)
            own = (
                {"rain.k": float(f"{k:.4g}"), "rain.alpha": float(f"{alpha:.4g}")}
                if index
                else {"rain.k": None, "rain.alpha": None}
            )
            st.button(
                f"Use {name}", on_click=change, args=(own,), disabled=index > 0 and not 10 <= link.frequency_ghz <= 30
            )


def fade_depth(result: RainAnalysis) -> None:
    path = "Elevation" if result.path.slant else "Range"
    views = {
        "Beside ITU-R": beside_itu,
        path: lambda r: show(r, fade.against_length, fade.by_length),
        "Frequency": lambda r: show(r, fade.against_frequency, fade.by_frequency),
        "Drop sizes": drop_sizes,
        "Table": fade_table,
    }
    pick("Fade", views, result)


def fitted_law(result: RainAnalysis) -> None:
    show(result, rate.fits, rate.residuals)
    figures(result, ["rate_001_mm_h", "median_mm_h", "sigma", "shape", "scale_mm_h"])


def other_places(result: RainAnalysis) -> None:
    names = st.multiselect(
        "Cities",
        list(cities()),
        COMPARED_CITIES,
        max_selections=7,
        label_visibility="collapsed",
        persist_state="session",
        key="rain-cities",
    )
    plot(rate.other_places(result, names), "rain-other_places")


def own_data(result: RainAnalysis) -> None:
    workspace, (inputs, chart) = workspace_for(result), st.columns(2)
    with inputs, st.container(gap="xsmall"):
        table_upload(workspace, "rain", "tab")
        st.caption("Or take a law published by Arapoglou (2007), from maps now withdrawn:")
        with st.container(horizontal=True, gap="xsmall"):
            for name in PUBLISHED_RAIN:
                st.button(name, on_click=workspace.change, args=(published_changes(name),))
    with chart:
        show(result, rate.fits)


def older_maps(result: RainAnalysis) -> None:
    st.caption("To repeat a study from before 2017, enter its three mapped numbers. These are only an illustration.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        edition = st.selectbox("Edition", itu.OLDER_P837)
        chance = st.number_input("Rainy six-hour periods (%)", 0.0, 100.0, 15.0, 1.0)
        convective = st.number_input("Convective rain (mm a year)", 0.0, 15000.0, 150.0, 10.0)
        stratiform = st.number_input("Stratiform rain (mm a year)", 0.0, 15000.0, 350.0, 10.0)
    rates = (
        itu.older_p837_rate_mm_h(np.array(EXCEEDANCE_PCT), chance, convective, stratiform, edition).round(2).tolist()
    )
    st.table(
        {f"{percent:g} %": [f"{value:.3g} mm/h"] for percent, value in zip(EXCEEDANCE_PCT, rates, strict=True)},
        hide_index=True,
    )
    values = {"source": "given", "exceedance_pct": EXCEEDANCE_PCT, "rate_mm_h": rates, "rate_001_mm_h": None}
    changes = {f"rain.{key}": value for key, value in values.items()}
    st.button("Use these rates", on_click=workspace_for(result).change, args=(changes,))


def rain_rate(result: RainAnalysis) -> None:
    views = {"Fitted law": fitted_law, "Other places": other_places, "Your data": own_data, "Older maps": older_maps}
    pick("Rain rate", views, result)


def time_series(result: RainAnalysis) -> None:
    chart, inputs = st.columns((3, 1))
    with chart:
        show(result, in_time.series)
    with inputs, st.container(gap="xsmall"):
        for key in ("series.peak_db", "series.seed", "series.dry_spells"):
            control(workspace_for(result), key, "tab")
        st.download_button(
            "Every sample as CSV", result.in_time.series_csv, "rain-series.csv", "text/csv", on_click="ignore"
        )


def count_and_duration(result: RainAnalysis) -> None:
    show(result, in_time.durations, in_time.counts)
    figures(result, ["fades_per_year", "mean_fade_duration_s", "itu_fades_per_year"])
    st.caption(f"Counted with a sample every {result.scenario.series.step_s:g} s.")


def dynamic_parameter(result: RainAnalysis) -> None:
    chart, inputs = st.columns((3, 1))
    with chart:
        show(result, in_time.dynamic_parameter)
    with inputs, st.container(gap="xsmall"):
        for key in filter(result.scenario.applies, ("rain.dynamic_from", "rain.dynamic_per_s")):
            control(workspace_for(result), key, "tab")
        figures(result, ["dynamic_per_s"])


def fades_in_time(result: RainAnalysis) -> None:
    views = {
        "Time series": time_series,
        "Count and duration": count_and_duration,
        "Slope and spectrum": lambda r: show(r, in_time.slopes, in_time.spectrum),
        "Dynamic parameter": dynamic_parameter,
    }
    pick("In time", views, result)
    if result.path.fade.chosen is not result.path.law:
        st.caption("The series, its slopes and its spectrum are those of the rain alone, by the physical model.")


def second_path(result: RainAnalysis, left: Draw, right: Draw) -> None:
    if not result.pair:
        st.write("A second route, or a second Earth station, helps only as far as its rain differs from the first's.")
        switch = workspace_for(result).switch
        st.button("Add a second path", type="primary", on_click=switch, args=({"second_path": True},))
        return
    show(result, left, right)
    by_itu = ["itu_joint_outage_pct"] * result.pair.separate_stations
    figures(result, ["path_correlation", "outage_pct", "second_outage_pct", "joint_outage_pct", *by_itu])


def combining(result: RainAnalysis) -> None:
    chart, inputs = st.columns((3, 1))
    with chart:
        show(result, two_paths.combining)
    with inputs, st.container(gap="xsmall"):
        for key in ("second_path.combining", "second_path.switch_db"):
            control(workspace_for(result), key, "tab")
        figures(result, ["combined_outage_pct", "diversity_gain_db"])


def time_diversity(result: RainAnalysis) -> None:
    workspace = workspace_for(result)
    if not result.scenario.time_diversity:
        st.write("Data that can wait may be sent twice. The longer the delay, the likelier that the storm has passed.")
        st.button("Add a repeat", type="primary", on_click=workspace.switch, args=({"time_diversity": True},))
        return
    chart, inputs = st.columns((3, 1))
    with chart:
        show(result, two_paths.against_delay)
    with inputs:
        control(workspace, "time_diversity.delay_s", "tab")
        st.caption("The verdict is on the link itself, and does not count the repeat.")
    figures(result, ["outage_pct", "time_diversity_outage_pct", "time_diversity_gain_db"])


def diversity(result: RainAnalysis) -> None:
    beside = two_paths.against_separation if result.pair and result.pair.separate_stations else two_paths.plan
    views: dict[str, View] = {"Two paths": partial(second_path, left=two_paths.joint_exceedance, right=beside)}
    if result.pair:
        views["Combining"] = combining
        views["Correlation"] = partial(second_path, left=two_paths.against_angle, right=two_paths.against_spacing)
    pick("Diversity", views | {"Time diversity": time_diversity}, result)


study_page(
    "rain",
    lead=[
        site_picker,
        "link.frequency_ghz",
        "link.range_km",
        "link.elevation_deg",
        "target.margin_db",
        "target.availability_pct",
        "rain.wet_antenna_db",
        "rain.method",
    ],
    tabs={"Fade": fade_depth, "Rain rate": rain_rate, "In time": fades_in_time, "Diversity": diversity},
    model={"Rain rate": lambda r: show(r, rate.gamma_fitting)},
)
