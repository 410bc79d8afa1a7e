// Draws one plotly figure, and redraws it in place when the page sends another.
// canvas.py puts `LIBRARY` and the `saveSvg` of charts/paper.js before it.

const library = new Promise((resolve, reject) => {
  const onerror = () => reject(new Error("The chart library did not load. Reload the page."));
  document.head.append(Object.assign(document.createElement("script"), {src: LIBRARY, onload: resolve, onerror}));
});

const LEAST_FILM_WIDTH = 760; // it has two panels, so on a phone it scrolls sideways
const TOOLBAR_HEIGHT = 28;
const LEAST_REST_MS = 50;
const CORNERS = "M0 0h9v3H3v6H0zM15 0h9v9h-3V3h-6zM0 15h3v6h6v3H0zM21 15h3v9h-9v-3h6z";
const TOOLBAR = {
  displaylogo: false,
  showSendToCloud: false,
  modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetViews", {
    name: "Full screen",
    title: "Full screen",
    icon: {width: 24, height: 24, path: CORNERS},
    click: chart => document.fullscreenElement ? document.exitFullscreen() : chart.parentNode.requestFullscreen?.(),
  }]],
  toImageButtonOptions: {scale: 2},
};

function themeOf(frame) {
  const style = getComputedStyle(frame);
  const [color, paper, border, family] = ["text-color", "background-color", "border-color", "font"].map(
    name => style.getPropertyValue(`--st-${name}`));
  const axis = {gridcolor: border, zerolinecolor: border, tickcolor: border, automargin: true};
  axis.ticklabeloverflow = "allow"; // the margins make room, and measuring each label again is slow
  return {
    font: {color, family, size: 12},
    title: {font: {weight: 700}, xanchor: "left"},
    paper_bgcolor: paper,
    plot_bgcolor: paper,
    margin: {pad: 6},
    legend: {valign: "top", bgcolor: "rgba(0,0,0,0)"},
    hoverlabel: {bgcolor: paper, bordercolor: border, font: {color, family, size: 13}},
    xaxis: axis,
    yaxis: axis,
    scene: {xaxis: {gridcolor: border}, yaxis: {gridcolor: border}, zaxis: {gridcolor: border}},
  };
}

// Smaller type where a title would run under the download buttons. On a phone the toolbar stays in sight, so the title goes
// on a line below it.
function fitTitle({title, width, margin}, toolbar) {
  if (!title?.text || !title.font) return;
  const below = toolbar && matchMedia("(hover: none), (max-width: 640px)").matches;
  title.font.size = Math.max(10, Math.min(title.font.size, 2 * (width - (below ? 10 : 92)) / title.text.length));
  if (!below) return;
  Object.assign(title, {y: 1, yref: "container", yanchor: "top", pad: {...title.pad, t: TOOLBAR_HEIGHT + 4}});
  margin.t += TOOLBAR_HEIGHT - 10;
}

// Plays a figure's frames from its own buttons and slider. Plotly's player removes the maps before each frame and draws
// them again a moment later, so they flash, and on a slow machine they are never seen.
class Film {
  constructor(chart, {updatemenus, sliders}, frames) {
    Object.assign(this, {chart, frames, at: -1});
    for (const control of [...updatemenus[0].buttons, ...sliders[0].steps]) control.execute = false;
  }

  listen() {
    this.chart.on("plotly_buttonclicked", ({button: {args: [only, {frame}]}}) => {
      this.stop();
      if (!only) this.show((this.at + 1) % this.frames.length, frame.duration);
    });
    this.chart.on("plotly_sliderchange", ({slider, interaction}) => {
      if (!interaction) return;
      this.stop();
      this.timer = setTimeout(() => this.show(slider.active));
    });
  }

  // With a duration, the frames after it follow. A slow machine rests between them, so that each is painted.
  show(index, duration) {
    const {traces, data: changes} = this.frames[index], {data, layout} = this.chart, start = performance.now();
    const changed = data.map((trace, at) => {
      const change = changes[traces.indexOf(at)] ?? {};
      return {...trace, ...change, ...change.marker && {marker: {...trace.marker, ...change.marker}}};
    });
    this.at = index;
    Plotly.react(this.chart, changed, {...layout, sliders: [{...layout.sliders[0], active: index}]});
    if (!duration || index + 1 === this.frames.length) return;
    const rest = Math.max(duration - (performance.now() - start), LEAST_REST_MS);
    this.timer = setTimeout(() => this.show(index + 1, duration), rest);
  }

  stop() {
    clearTimeout(this.timer);
  }
}

class Canvas {
  constructor(parent) {
    const attributes = {className: "fl-chart", role: "figure", tabIndex: 0};
    this.frame = parent.appendChild(Object.assign(document.createElement("div"), attributes));
    this.chart = this.frame.appendChild(document.createElement("div"));
    const look = {className: "fl-svg", textContent: "SVG", title: "Download the figure, on white, for a paper"};
    this.save = parent.appendChild(Object.assign(document.createElement("button"), look, {hidden: true}));
    this.watcher = new ResizeObserver(([{contentRect}]) => {
      this.width = Math.floor(contentRect.width);
      this.draw();
    });
    this.watcher.observe(this.frame);
  }

  async draw() {
    await library;
    if (!this.width || !this.frame.isConnected) return;
    const theme = themeOf(this.frame), fullHeight = document.fullscreenElement === this.frame && innerHeight;
    const shown = JSON.stringify([theme, this.width, fullHeight]) + this.text;
    if (shown === this.shown) return;
    this.shown = shown;
    const {figure: {data, layout, frames}, toolbar, clickable, name} = JSON.parse(this.text);
    const width = Math.max(this.width, frames ? LEAST_FILM_WIDTH : 0), height = fullHeight || layout.height;
    Object.assign(layout, {template: {layout: theme}, width, height});
    fitTitle(layout, toolbar);
    if (width > this.width && layout.updatemenus[0].x) { // where a film scrolls, its Play button starts in sight
      layout.updatemenus[0].x = 0;
      layout.margin.t += TOOLBAR_HEIGHT;
    }
    if (!clickable && matchMedia("(pointer: coarse)").matches) layout.dragmode = false; // a swipe scrolls the page
    // A zoom lasts while the axes mean the same, and a hidden curve while the curves are the same ones.
    layout.uirevision = JSON.stringify([layout.xaxis?.title, layout.yaxis?.title]);
    layout.legend = {...layout.legend, uirevision: JSON.stringify(data.map(trace => trace.name))};
    // Only a fresh start stops a film that is playing, or keeps a map's edges when its shape changes.
    const {xaxis, yaxis} = layout;
    const shape = frames ? shown : yaxis?.scaleanchor && JSON.stringify([xaxis.range, yaxis.range, width, height]);
    if (shape !== this.shape) Plotly.purge(this.chart);
    this.shape = shape;
    this.film?.stop();
    const film = this.film = frames && new Film(this.chart, layout, frames);
    this.frame.ariaLabel = layout.title?.text || "Chart";
    await Plotly.react(this.chart, {data, layout, config: toolbar ? TOOLBAR : {displayModeBar: false}});
    if (film === this.film) film?.listen();
    Object.assign(this.save, {hidden: !toolbar, onclick: () => saveSvg(this.chart, name)});
    this.frame.classList.toggle("fl-clickable", clickable);
    this.frame.classList.toggle("fl-film", width > this.width);
    const listeners = {plotly_click: click => this.report(click), plotly_hover: hover => this.hovered = hover};
    for (const [event, listener] of Object.entries(listeners)) {
      this.chart.removeAllListeners?.(event);
      if (clickable) this.chart.on?.(event, listener);
    }
  }

  // A click names the point last hovered, which lags a quick pointer by up to 50 ms.
  async report(click) {
    this.hovered = click;
    await new Promise(resolve => setTimeout(resolve, 60));
    const {x, y, customdata} = this.hovered.points[0];
    this.click({x, y, customdata});
  }

  remove() {
    this.watcher.disconnect();
    this.film?.stop();
    window.Plotly?.purge(this.chart);
  }
}

export default function ({parentElement, data, setTriggerValue}) {
  const canvas = parentElement.canvas ??= new Canvas(parentElement);
  canvas.text = new TextDecoder().decode(data);
  canvas.click = point => setTriggerValue("point", point);
  canvas.draw().catch(error => canvas.frame.textContent = error.message);
  return () => parentElement.isConnected || canvas.remove();
}
