// A drawn chart as an SVG file for a paper: dark type on white, with its whole title and legend, zoomed as it is now.

const PAPER = {width: 720, leastHeight: 440, ink: "#1b2530", rule: "#d5dae0", family: "Arial, Helvetica, sans-serif"};

// A map's equal axes leave room at its sides, which the file does without.
function widthOf({xaxis, yaxis}, height) {
  if (!yaxis?.scaleanchor || !xaxis?.range || !yaxis.range) return PAPER.width;
  const shape = Math.abs((xaxis.range[1] - xaxis.range[0]) / (yaxis.range[1] - yaxis.range[0]));
  return Math.round(Math.min(PAPER.width, Math.max(480, 190 + shape * (height - 90))));
}

function wrappedTitle(text, width) {
  const pen = document.createElement("canvas").getContext("2d");
  pen.font = `bold 15px ${PAPER.family}`;
  const lines = [""];
  for (const word of text.split(" ")) {
    if (lines.at(-1) && pen.measureText(`${lines.at(-1)} ${word}`).width > width - 20) lines.push(word);
    else lines.push(`${lines.pop()} ${word}`.trim());
  }
  return lines;
}

function forPaper(chart) {
  const {updatemenus, sliders, margin = {}, ...layout} = structuredClone(chart.layout);
  const height = Math.max(layout.height, PAPER.leastHeight), width = widthOf(layout, height);
  const lines = wrappedTitle(layout.title?.text ?? "", width);
  const axis = {gridcolor: PAPER.rule, zerolinecolor: PAPER.rule, tickcolor: PAPER.ink, automargin: true};
  const scene = {xaxis: {gridcolor: PAPER.rule}, yaxis: {gridcolor: PAPER.rule}, zaxis: {gridcolor: PAPER.rule}};
  return {
    data: chart.data.map(trace => ({...trace, type: trace.type === "scattergl" ? "scatter" : trace.type})),
    layout: {
      ...layout,
      template: {layout: {xaxis: axis, yaxis: axis, scene, margin: {pad: 6}}},
      font: {color: PAPER.ink, family: PAPER.family, size: 13},
      paper_bgcolor: "white",
      plot_bgcolor: "white",
      width,
      height,
      title: {
        text: lines.join("<br>"), font: {size: 15, weight: 700},
        x: 0.01, xref: "container", xanchor: "left", y: 1, yref: "container", yanchor: "top", pad: {t: 16},
      },
      margin: {...margin, t: Math.max(margin.t ?? 0, 24 + 20 * lines.length), r: Math.max(margin.r ?? 0, 24)},
      legend: {...layout.legend, maxheight: 1e5}, // a longer one would scroll
      annotations: layout.annotations?.map(note => ({bgcolor: "rgba(255,255,255,0.7)", ...note})),
    },
  };
}

async function saveSvg(chart, name) {
  const sheet = document.body.appendChild(document.createElement("div")), {data, layout} = forPaper(chart);
  sheet.style = "position: fixed; left: -9999px; top: 0";
  try {
    await Plotly.newPlot(sheet, data, layout, {staticPlot: true});
    const legend = sheet.querySelector(".legend")?.getBBox().height ?? 0;
    const height = layout.legend.orientation === "h" ? layout.height + legend : Math.max(layout.height, legend + 100);
    await Plotly.relayout(sheet, {height});
    const svg = await Plotly.toImage(sheet, {format: "svg", width: layout.width, height, imageDataOnly: true});
    const href = URL.createObjectURL(new Blob([svg], {type: "image/svg+xml"}));
    Object.assign(document.createElement("a"), {href, download: `${name}.svg`}).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } finally {
    Plotly.purge(sheet);
    sheet.remove();
  }
}
