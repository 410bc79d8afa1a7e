"""Code assignment: who needs how many spreading codes, and what does that cost?"""

from functools import partial
from typing import Any

import streamlit as st

from charts.lmds_codes import choices, film, maps, storm, targets, tree
from models.studies.lmds_codes import CodesAnalysis, export
from ui import jobs, notices
from ui.cell_design import RAIN_MARGINS, back_to_the_grid, mover, offer_storm, result_downloads
from ui.inputs.form import table_form
from ui.inputs.site_picker import site_picker
from ui.inputs.uploads import table_upload
from ui.page import study_page
from ui.state.workspace import workspace_for
from ui.views import figures, pick, plot, show

USER_HEADINGS = ("Name", "East (km)", "North (km)", "Demand", "With one code (dB)", "Codes", "After (dB)", "Rate (%)")


def sector(result: CodesAnalysis) -> None:
    show(result, maps.one_code, maps.assigned, maps.codes)
    marked = "Users ringed in red miss the target" if result.users.listed else "The red line is the target"
    where = f"in {own.name}" if (own := result.served_sector) else "along the edges and the diagonal,"
    st.caption(f"{marked}. Codes gather {notices.literal(where)} where a terminal looks at another site too.")
    if result.scenario.codes.design == "rain" and result.rain_loss_db < 0.1:
        st.caption("Here rain fades the longer, interfering paths the most, so the design is that for clear sky.")


def chooser(result: CodesAnalysis) -> None:
    plot(maps.chooser(result), "lmds_codes-chooser", mover(result), csv=lambda: export.users_csv(result))


def code_tree(result: CodesAnalysis) -> None:
    left, right = st.columns([1, 2])
    with left:
        chooser(result)
    with right:
        show(result, tree.branch)
    st.caption(
        "Four basic codes stand for the cell's. A user's long codes stem from its own, so no one else loses any."
    )


def subscribers(result: CodesAnalysis) -> None:
    workspace = workspace_for(result)
    with st.container(horizontal=True):
        result_downloads("codes", partial(export.users_csv, result), partial(export.users_geojson, result))
        if result.users.listed:
            on_grid: dict[str, Any] = {"subscribers": []}
            st.button("Back to even users", on_click=workspace.change, args=(on_grid, "even users"))
    if not result.users.listed:
        st.markdown("Your own subscribers replace the even grid of users, and their demands weight the power.")
        table_upload(workspace, "subscribers", "tab")
        return
    columns = dict(zip((*USER_HEADINGS, "On target"), export.user_columns(result).values(), strict=True))
    tenths = {heading: st.column_config.NumberColumn(format="%.1f") for heading in columns if "(dB)" in heading}
    st.dataframe(columns, height=250, column_config=tenths)
    table_form(workspace, "subscribers", place="tab")


def own_sectors(result: CodesAnalysis) -> None:
    workspace = workspace_for(result)
    if result.served_sector is None:
        st.markdown("Your own sectors replace the square grid. Load a list, or carry one from Interference maps.")
        table_upload(workspace, "sectors", "tab")
        return
    back_to_the_grid(workspace)
    table_form(workspace, "sectors", place="tab")


def limits(result: CodesAnalysis) -> None:
    show(result, choices.best_by_cap, choices.admission)
    figures(result, ["bound_db", "refused_pct", *RAIN_MARGINS])


def animated_map(result: CodesAnalysis) -> None:
    plot(film.film(result), "lmds_codes-film", csv=lambda: export.storm_csv(result))
    show(result, storm.outage, storm.mean_codes, storm.throughput)
    figures(result, ["storm_noise_outage_pct", "storm_mean_codes", "storm_throughput_pct"])
    figures(result, ["storm_outage_pct", "storm_peak_outage_pct"])
    st.caption(
        "Outages are for one code, static codes and live codes, in that order. Rain on the longer, interfering paths "
        "usually raises the CIR of those who stay up: a storm's real harm is the users lost to noise."
    )


def one_user(result: CodesAnalysis) -> None:
    left, right = st.columns([1, 2])
    with left:
        chooser(result)
    with right:
        show(result, storm.user_level)
        show(result, storm.user_codes)


def passing_storm(result: CodesAnalysis) -> None:
    if (passage := result.passage) is None:
        offer_storm(result)
        return

    def start() -> tuple[None, jobs.Job[int]]:
        job = jobs.Job(passage.fill(), len(passage.times_s))
        job.try_at_once()
        if not job.finished and not st.session_state.get("lmds_codes-storm-seen"):
            job.start()  # asking for a storm is asking to run it; after that, a slow one waits for its button
        st.session_state["lmds_codes-storm-seen"] = True
        return None, job

    views = {
        "Map": animated_map,
        "One user": one_user,
        "Outage": lambda r: show(r, storm.outage_with_one_code, storm.outage_with_live_codes),
        "Static or live": lambda r: show(r, targets.live_cost, storm.refresh),
    }
    _, job = jobs.remembered("lmds_codes-storm", passage, start)
    if job.finished and not job.error:
        pick("Storm", views, result)
    else:
        jobs.follow(job, "lmds_codes-storm", "steps", lambda: None)


study_page(
    "lmds_codes",
    lead=[
        "target.cir_db",
        "network.serving",
        "codes.scheme",
        "codes.max_codes",
        "codes.design",
        site_picker,
        "cell.load_pct",
        "terminal.antenna",
    ],
    tabs={
        "Sector": partial(
            pick,
            "Sector",
            {"Maps": sector, "Code tree": code_tree, "Your subscribers": subscribers, "Your sectors": own_sectors},
        ),
        "Target": partial(
            pick, "Target", {"Cost": lambda r: show(r, targets.code_shares, targets.cost), "Limits": limits}
        ),
        "Schemes": partial(
            pick,
            "Schemes",
            {
                "Against the target": lambda r: show(r, targets.outage, targets.throughput),
                "Over the users": lambda r: show(r, choices.distribution, choices.rates_by_scheme),
            },
        ),
        "Storm": passing_storm,
    },
    elsewhere=["subscribers", "sectors"],
)
