"use strict";
/** Okabe and Ito's colours, which stay apart in the common kinds of colour blindness. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const [WIDTH, LEFT, RIGHT, TOP, BOTTOM, LINE] = [760, 76, 20, 14, 330, 19];
/** More series than this are drawn, but not named. */
const MOST_NAMED = 14;
const short = (value) => String(Number(value.toPrecision(5))).replace(/^-/, "−");
const clipped = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

/** Adds an SVG element. Text goes in as text, never as markup. */
function add(parent, tag, attributes, text) {
  const node = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  if (text !== undefined) node.textContent = text;
  return node;
}

/** An axis over these numbers: each one's share of the way along it, and the ticks. */
function numberAxis(label, values) {
  let [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const pad = high - low > 1e-6 * Math.abs(high) ? 0.05 * (high - low) : 0.05 * Math.abs(high) || 1;
  [low, high] = [low - pad, high + pad];
  const least = Math.max((high - low) / 9, values.every(Number.isInteger) ? 1 : 0);
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = [1, 2, 5, 10].map((factor) => factor * decade).find((step) => step >= least);
  const ticks = Array.from({ length: 10 }, (_, k) => (Math.ceil(low / step) + k) * step).filter((tick) => tick <= high);
  return { label, share: (value) => (value - low) / (high - low), ticks: ticks.map((tick) => [tick, short(tick)]) };
}

function timeAxis(first, last) {
  const [low, high] = [Math.floor(Math.log10(first)), Math.log10(last) + 0.05];
  const ticks = Array.from({ length: Math.floor(high) - low + 1 }, (_, k) => 10 ** (low + k));
  return { label: "time (s)", share: (value) => (Math.log10(value) - low) / (high - low), ticks: ticks.map((tick) => [tick, short(tick)]) };
}

/** An axis of the numbers 0, 1, …, which stand for these names. */
function nameAxis(label, names) {
  const stride = Math.ceil(names.length / 12);
  const ticks = names.map((name, k) => [k, clipped(name, Math.floor((95 * stride) / names.length))]);
  return { label, share: (value) => (value + 0.5) / names.length, ticks: ticks.filter(([k]) => k % stride === 0) };
}

/** A plot that takes the place of whatever `holder` held. */
class Chart {
  constructor(holder, across, up) {
    holder.replaceChildren();
    this.svg = add(holder, "svg", { role: "img", width: WIDTH, "font-family": "DejaVu Sans, Verdana, sans-serif", "font-size": 12 });
    add(this.svg, "rect", { width: "100%", height: "100%", fill: "white" });
    this.x = (value) => LEFT + across.share(value) * (WIDTH - LEFT - RIGHT);
    this.y = (value) => BOTTOM - up.share(value) * (BOTTOM - TOP);
    for (const [value, name] of across.ticks) {
      add(this.svg, "path", { d: `M${this.x(value)} ${TOP}V${BOTTOM + 5}`, stroke: "#e5e5e5" });
      add(this.svg, "text", { x: this.x(value), y: BOTTOM + 18, "text-anchor": "middle" }, name);
    }
    for (const [value, name] of up.ticks) {
      add(this.svg, "path", { d: `M${LEFT - 5} ${this.y(value)}H${WIDTH - RIGHT}`, stroke: "#e5e5e5" });
      add(this.svg, "text", { x: LEFT - 8, y: this.y(value) + 4, "text-anchor": "end" }, name);
    }
    add(this.svg, "rect", { x: LEFT, y: TOP, width: WIDTH - LEFT - RIGHT, height: BOTTOM - TOP, fill: "none", stroke: "black" });
    add(this.svg, "text", { x: (LEFT + WIDTH - RIGHT) / 2, y: BOTTOM + 38, "text-anchor": "middle" }, across.label);
    add(this.svg, "text", { transform: `translate(14 ${(TOP + BOTTOM) / 2}) rotate(-90)`, "text-anchor": "middle" }, up.label);
    this.named = 0;
    this.resize();
  }

  resize() {
    const height = BOTTOM + 48 + LINE * this.named;
    this.svg.setAttribute("height", height);
    this.svg.setAttribute("viewBox", `0 0 ${WIDTH} ${height}`);
  }

  path(points, style) {
    const places = points.map(([x, y]) => `${this.x(x).toFixed(1)},${this.y(y).toFixed(1)}`);
    return add(this.svg, "polyline", { points: places.join(" "), fill: "none", "stroke-width": 2, ...style });
  }

  dot(x, y, style, hint) {
    const dot = add(this.svg, "circle", { cx: this.x(x).toFixed(1), cy: this.y(y).toFixed(1), r: 4, ...style });
    add(dot, "title", {}, hint);
    return dot;
  }

  cross(x, y, stroke) {
    add(this.svg, "path", { d: `M${this.x(x) - 4} ${this.y(y) - 4}l8 8m0-8l-8 8`, stroke, "stroke-width": 1.5 });
  }

  /** A line of the legend. */
  name(text, style) {
    if (!text || this.named >= MOST_NAMED) return;
    const y = BOTTOM + 58 + LINE * this.named++;
    add(this.svg, "path", { d: `M${LEFT} ${y - 4}h26`, "stroke-width": 2, ...style });
    add(this.svg, "text", { x: LEFT + 34, y }, clipped(text, 90));
    this.resize();
  }
}
