// Line plots as SVG.

const PLOT = { width: 400, height: 250, left: 70, right: 384, top: 26, bottom: 208 };

function shape(parent, tag, attributes, text) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  if (text !== undefined) node.textContent = text;
  return parent.appendChild(node);
}

function number(value, digits = 6) {
  if (value === null || value === undefined) return "none";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential().replace("+", "") : String(rounded);
}

// A range that holds the values. One no wider than `noise` of their size is opened up, so that
// rounding is drawn as the level line that it is.
function rangeOf(values, noise) {
  const low = values.reduce((a, b) => Math.min(a, b), Infinity);
  const high = values.reduce((a, b) => Math.max(a, b), -Infinity);
  if (!(low <= high)) return [0, 1];
  const size = Math.max(-low, high);
  return high - low > noise * size ? [low, high] : [low - (0.1 * size || 1), high + (0.1 * size || 1)];
}

function ticksOf([low, high]) {
  const least = (high - low) / 5;
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= least);
  const first = Math.ceil(low / step - 1e-6);
  return [0, 1, 2, 3, 4, 5].map((k) => (first + k) * step).filter((tick) => tick <= high + 1e-6 * step);
}

function colourOf(curve) {
  return `var(--c${curve % 6})`;
}

// Returns a function that marks a time on the plot.
function drawPlot(parent, plot, clock, noise) {
  const { width, height, left, right, top, bottom } = PLOT;
  const across = plot.timed ? clock : plot.x;
  const label = `${plot.y} against ${across}`;
  const svg = shape(parent, "svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label });
  const isKnown = (point) => !point.includes(null);
  const points = plot.curves.flat().filter(isKnown);
  const [xs, ys] = [0, 1].map((k) => rangeOf(points.map((point) => point[k]), noise));
  const x = (value) => left + ((right - left) * (value - xs[0])) / (xs[1] - xs[0]);
  const y = (value) => bottom - 6 - ((bottom - top - 12) * (value - ys[0])) / (ys[1] - ys[0]);

  for (const tick of ticksOf(xs)) {
    shape(svg, "line", { class: "grid", x1: x(tick), x2: x(tick), y1: top, y2: bottom });
    shape(svg, "text", { x: x(tick), y: bottom + 16, "text-anchor": "middle" }, number(tick, 8));
  }
  for (const tick of ticksOf(ys)) {
    shape(svg, "line", { class: "grid", x1: left, x2: right, y1: y(tick), y2: y(tick) });
    shape(svg, "text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, number(tick, 8));
  }
  shape(svg, "text", { class: "name", x: left, y: 16 }, plot.timed ? plot.y : `path: ${label}`);
  shape(svg, "text", { x: (left + right) / 2, y: height - 8, "text-anchor": "middle" }, across);
  plot.curves.forEach((curve, index) => {
    const steps = curve.map((point, k) => {
      if (!isKnown(point)) return "";
      const place = `${x(point[0]).toFixed(1)} ${y(point[1]).toFixed(1)}`;
      return k > 0 && isKnown(curve[k - 1]) ? `L${place}` : `M${place}h0`;
    });
    const dashes = index < 6 ? "none" : "5 4";
    shape(svg, "path", { d: steps.join(""), "stroke-dasharray": dashes }).style.stroke = colourOf(index);
  });
  if (!plot.timed) return () => {};
  const now = shape(svg, "line", { class: "now", y1: top, y2: bottom, x1: -9, x2: -9 });
  return (time) => ["x1", "x2"].forEach((end) => now.setAttribute(end, x(time)));
}

