// The figures that show how a series' forecasts have fared. Each takes the reply of /api/scores.

import { clockSeconds, number, percent, time } from "./format.js";

const UNSCORED = "Nothing is scored yet.";
const BASELINE = "snaive";
const MODEL_COLOURS = 6;
const MOST_OUTCOMES = 96;

/** A model keeps one colour across the charts and the leaderboard. */
export function modelColour({ model: published, running }, model) {
  if (model === published) return "accent";
  if (model === BASELINE) return "muted";
  const others = running.map((standing) => standing.model).filter((name) => name !== published && name !== BASELINE);
  return `model-${others.indexOf(model) % MODEL_COLOURS}`;
}

export function outcomesFigure(scores, frequency) {
  const trail = scores.trail.slice(-MOST_OUTCOMES);
  if (trail.length === 0) return UNSCORED;
  const inside = (o) => o.actual >= o.lower && o.actual <= o.upper;
  return {
    x: clockSeconds(trail.map((o) => o.timestamp)),
    bands: [{ lower: trail.map((o) => o.lower), upper: trail.map((o) => o.upper), colour: "accent", opacity: 0.2, label: "80% interval" }],
    lines: [
      { values: trail.map((o) => o.median), colour: "accent", label: "Median" },
      { values: trail.map((o) => (inside(o) ? o.actual : null)), colour: "text", style: "points", label: "Actual, inside" },
      { values: trail.map((o) => (inside(o) ? null : o.actual)), colour: "bad", style: "points", label: "Actual, outside" },
    ],
    reading: (i) => [
      time(trail[i].timestamp, frequency),
      ["Actual", number(trail[i].actual)],
      ["Median", number(trail[i].median)],
      ["80%", `${number(trail[i].lower)} to ${number(trail[i].upper)}`],
    ],
  };
}

export function crpsOverTimeFigure({ model, trail }, frequency) {
  if (trail.length === 0) return UNSCORED;
  const lines = [{ values: trail.map((o) => o.recentCrps), colour: "accent", width: 2, label: model }];
  if (model !== BASELINE) {
    lines.push({ values: trail.map((o) => o.baselineRecentCrps), colour: "muted", dash: [5, 4], label: BASELINE });
  }
  return {
    x: clockSeconds(trail.map((o) => o.timestamp)),
    lines,
    fromZero: true,
    reading: (i) => [time(trail[i].timestamp, frequency), ...readLines(lines, i)],
  };
}

export function crpsByHorizonFigure(scores) {
  const scored = scores.byHorizon.filter((standing) => standing.count > 0);
  if (scored.length === 0) return UNSCORED;
  const x = Array.from({ length: Math.max(...scored.map((standing) => standing.horizon)) }, (_, i) => i + 1);
  const lines = [...new Set(scored.map((standing) => standing.model))].map((model) => {
    const crps = new Map(scored.filter((s) => s.model === model).map((s) => [s.horizon, s.crps]));
    return {
      values: x.map((horizon) => crps.get(horizon) ?? null),
      colour: modelColour(scores, model),
      label: model,
      ...(model === scores.model && { width: 2, style: "marked" }),
      ...(model === BASELINE && { dash: [5, 4] }),
    };
  });
  return { x, xLabel: String, lines, fromZero: true, reading: (i) => [`${x[i]} ahead`, ...readLines(lines, i)] };
}

export function calibrationFigure({ pitCounts }) {
  const total = pitCounts.reduce((sum, n) => sum + n, 0);
  if (total === 0) return UNSCORED;
  const bins = pitCounts.length;
  const shares = pitCounts.map((n) => n / total);
  return {
    x: shares.map((_, i) => i + 1),
    xLabel: String,
    yLabel: (share) => `${number(100 * share)}%`,
    fromZero: true,
    lines: [
      { values: shares, colour: "accent", style: "bars", label: "Actuals in each tenth" },
      { values: shares.map(() => 1 / bins), colour: "text", dash: [5, 4], label: "Ideal" },
    ],
    reading: (i) => [`Quantiles ${percent(i / bins)} to ${percent((i + 1) / bins)}`, ["Share", percent(shares[i])], ["Count", number(pitCounts[i])]],
  };
}

function readLines(lines, i) {
  return lines.map((line) => [line.label, number(line.values[i])]);
}
