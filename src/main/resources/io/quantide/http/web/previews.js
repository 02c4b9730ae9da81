// Small fan charts of the first series in the table.

import { Chart } from "./chart.js";
import { el, patch } from "./dom.js";
import { fanFigure } from "./fan.js";
import { linkToSeries } from "./route.js";

export const PREVIEWS = 3;
export const PREVIEW_STEPS = 60;

export function previews() {
  const cards = Array.from({ length: PREVIEWS }, (_, i) => {
    const title = el("h2");
    const chart = new Chart("Recent history and forecast", 170);
    const node = el(`section.card.third.preview.${i > 0 ? "optional" : ""}`, { hidden: "" }, el("header", title), chart.node);
    return { title, chart, node };
  });

  /** Takes replies of /api/detail. */
  function update(details) {
    cards.forEach(({ title, chart, node }, i) => {
      node.hidden = !details[i];
      if (node.hidden) return;
      const { series, history, forecasts, scores } = details[i];
      node.classList.remove("whole", "half", "third");
      node.classList.add(["whole", "half", "third"][details.length - 1]);
      patch(title, el("a", { href: linkToSeries(series) }, series));
      chart.draw(fanFigure(history, forecasts.find(({ model }) => model === scores.model), PREVIEW_STEPS, true));
    });
  }
  return { nodes: cards.map(({ node }) => node), update, close: () => cards.forEach(({ chart }) => chart.close()) };
}
