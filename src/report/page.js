// Fills the page from the run's data. Text is only ever set as text.

const byId = (id) => document.getElementById(id);
const run = JSON.parse(byId("data").textContent);
const timeMarkers = [];

function add(parent, tag, text = "", properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }, properties));
}

function addRow(table, cells, headings = 1) {
  const row = add(table, "tr");
  cells.forEach((cell, k) => add(row, k < headings ? "th" : "td", cell));
}

function showFacts(summary) {
  document.title = byId("title").textContent = summary.title || run.name;
  byId("description").textContent = run.case.description ?? "";
  byId("trouble").hidden = summary.status === "finished";
  byId("trouble").textContent = summary.error
    ? `The run failed: ${summary.error}`
    : "The run was interrupted. It goes on with --resume.";
  summary.warnings.forEach((warning) => add(byId("warnings"), "pre", warning));
  const { fallbacks, floors, pockets } = summary.repairs;
  const software = summary.software_adapter ? " (a software adapter)" : "";
  const facts = [
    ["Status", `${summary.status} at ${run.clock} = ${number(summary.time)}, after ${summary.steps} steps`],
    ["Cells", summary.cells.join(" × ")],
    ["Backend", `${summary.backend} in ${summary.precision} on ${summary.adapter}${software}`],
    ["Stepping", `${number(summary.solver_seconds, 3)} s`],
    ["Speed", `${number(summary.cell_updates_per_second / 1e6, 3)} million cell updates a second`],
    ["Repairs", `${fallbacks} first-order fallbacks, ${floors} floors, ${pockets} repaired pockets`],
    ...Object.entries(summary.totals.initial).map(([name, first]) => {
      const last = summary.totals.final[name];
      if (last === null) return [`Total ${name}`, `${number(first)} at the start; not known at the end`];
      return [`Total ${name}`, `${number(first)} → ${number(last)}, a change of ${number(last - first, 3)}`];
    }),
    ["Version", `machstem ${summary.version}`],
  ];
  facts.forEach((fact) => addRow(byId("facts"), fact));
  byId("case").textContent = JSON.stringify(run.case, null, 2);
}

function showGauges(parent, gauges) {
  const table = add(parent, "table");
  const { variable } = Object.values(gauges)[0] ?? { variable: "p" };
  const readings = variable === "p" ? ["Peak overpressure", "Impulse"] : [`Peak rise of ${variable}`, "Its integral"];
  addRow(table, ["Probe", "Arrival", ...readings], 4);
  for (const [name, gauge] of Object.entries(gauges)) {
    addRow(table, [name, ...[gauge.arrival_time, gauge.peak_overpressure, gauge.impulse].map((x) => number(x, 5))]);
  }
}

function showSection({ heading, file, names, hidden, plots }) {
  const section = add(byId("sections"), "section");
  add(section, "h2", heading);
  const legend = add(section, "p", "", { className: "legend" });
  names.forEach((name, k) => {
    if (name) add(legend, "span", `${k < 6 ? "━" : "╍"} ${name}`).style.color = colourOf(k);
  });
  if (hidden > 0) add(legend, "span", `and ${hidden} more in`);
  add(legend, "a", file, { href: file });
  const grid = add(section, "div", "", { className: "plots" });
  const noise = run.summary.precision === "f32" ? 1e-5 : 1e-7;
  plots.forEach((plot) => timeMarkers.push(drawPlot(grid, plot, run.clock, noise)));
  if (file === "probes.csv") showGauges(section, run.summary.probes);
}

function showViewer(albums, times) {
  const [slider, play, picture] = ["slider", "play", "picture"].map(byId);
  let chosen = albums[0];
  let timer = null;

  function show(frame = slider.valueAsNumber) {
    slider.value = frame;
    const time = times[slider.valueAsNumber];
    const source = chosen.sources[chosen.still ? 0 : slider.valueAsNumber];
    picture.hidden = !source;
    if (source) picture.src = source;
    picture.alt = chosen.still ? chosen.heading : `${chosen.heading} at ${run.clock} = ${number(time)}`;
    byId("controls").hidden = chosen.still;
    byId("moment").textContent = `${run.clock} = ${number(time)} (frame ${slider.value})`;
    albums.forEach((album) => album.button.setAttribute("aria-pressed", album === chosen));
    timeMarkers.forEach((mark) => mark(time));
  }

  function setPlaying(playing) {
    clearInterval(timer);
    const delay = Math.min(400, Math.max(40, 4000 / times.length));
    timer = playing ? setInterval(() => show((slider.valueAsNumber + 1) % times.length), delay) : null;
    play.textContent = playing ? "Pause" : "Play";
  }

  for (const album of albums) {
    const name = album.still ? `${album.heading}, whole run` : album.heading;
    album.button = add(byId("switch"), "button", name, { type: "button" });
    album.button.addEventListener("click", () => {
      chosen = album;
      show();
    });
  }
  play.addEventListener("click", () => setPlaying(timer === null));
  for (const event of ["input", "change"]) slider.addEventListener(event, () => show());
  document.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step || event.altKey || event.metaKey) return;
    event.preventDefault();
    setPlaying(false);
    show(slider.valueAsNumber + step);
  });
  byId("viewer").hidden = false;
  slider.max = times.length - 1;
  show(times.length - 1);
}

showFacts(run.summary);
run.sections.forEach(showSection);
if (run.albums.length > 0) showViewer(run.albums, run.times);
