// Small pieces that several views share.

import { el } from "./dom.js";
import { percent, signedPercent } from "./format.js";
import { linkWith } from "./route.js";

export function card(width, title, about, body, controls) {
  const heading = el("div", el("h2", title), about && el("p", about));
  return el(`section.card.${width}`, { "aria-label": title }, el("header.row.spread", heading, controls), body);
}

export function tile(label, figure, note, tone = "") {
  return el("div.tile", el("dt", label), el(`dd.figure.${tone}`, figure), el("dd.note", note));
}

export function badge(text, tone) {
  return el(`span.badge.${tone}`, text);
}

export function statusBadge(status) {
  return badge(status, { ready: "good", fallback: "warn" }[status] ?? "muted");
}

/** A series id that wraps after its slashes, where it must wrap. */
export function breakable(id) {
  return id.split(/(?<=\/)/).map((part) => [part, el("wbr")]);
}

export function nothing(text) {
  return el("p.nothing", text);
}

/** Links that set one key of the address. `options` holds [value, label] pairs. */
export function choices(key, chosen, options, alsoSet = {}) {
  return options.map(([value, label]) =>
    el("a", { href: linkWith({ ...alsoSet, [key]: value }), "aria-current": value === (chosen ?? null) && "true" }, label));
}

/** Each column has a `title`, a `cell(row)`, and optionally a `kind` (classes) and `sorted`. */
export function table(columns, rows) {
  const head = columns.map((c) => el(`th.${c.kind ?? ""}`, { scope: "col", "aria-sort": c.sorted }, c.title));
  const body = rows.map((row) => el("tr", columns.map((c) => el(`td.${c.kind ?? ""}`, c.cell(row)))));
  return el("div.scroll", el("table", el("thead", el("tr", head)), el("tbody", body)));
}

/** A bar between two fractions of its track, with a tick at `mark`. */
export function bar(from, to, mark) {
  const [left, right] = [from, to].map((x) => 100 * Math.min(1, Math.max(0, x))).sort((a, b) => a - b);
  return el("span.track", { "aria-hidden": "true" },
    el("i", { style: `left: ${left}%; width: ${right - left}%` }),
    mark != null && el("b", { style: `left: ${100 * mark}%` }));
}

export function skillTone(skill) {
  return skill == null || Math.abs(skill) < 0.005 ? "muted" : skill > 0 ? "good" : "bad";
}

export function skillMeter(skill) {
  return el(`span.meter.${skillTone(skill)}`, el("span", signedPercent(skill)), bar(0.5, 0.5 + (skill ?? 0) / 2, 0.5));
}

/** How often the 80% interval held, against a tick at 80%. */
export function coverageMeter(coverage) {
  const tone = coverage == null ? "muted" : coverage < 0.6 ? "bad" : coverage < 0.7 ? "warn" : "accent";
  return el(`span.meter.${tone}`, el("span", percent(coverage)), bar(0, coverage ?? 0, 0.8));
}

export function sparkline(values) {
  const top = Math.max(1, ...values);
  const points = values.map((value, i) => `${i},${(19 - (18 * value) / top).toFixed(1)}`).join(" ");
  const box = { viewBox: `0 0 ${Math.max(1, values.length - 1)} 20`, preserveAspectRatio: "none", "aria-hidden": "true" };
  return el("svg.spark", box, el("polyline", { points }));
}
