// What is shown before there is any data: how to send some, or a request for the token.

import { setToken, token } from "./api.js";
import { el } from "./dom.js";

export function firstSteps() {
  const curl = (...options) => [
    `curl ${new URL("api/observations", location.href)}`,
    token() && '-H "Authorization: Bearer $QUANTIDE_HTTP_TOKEN"',
    ...options,
  ].filter(Boolean).join(" \\\n  ");
  return el("section.card.welcome.stack", { id: "empty" },
    el("h2", "No series yet"),
    el("p", "Send a first observation, and it will appear here. Forecasts begin once the timestamps show a frequency."),
    el("pre", curl("-H 'Content-Type: application/json'", `-d '{"series":"orders","timestamp":"2025-01-01","value":42}'`)),
    el("p", "Or send a whole file with the columns series, timestamp and value:"),
    el("pre", curl("-H 'Content-Type: text/csv' --data-binary @sales.csv")));
}

export function tokenView(onEntered) {
  // The pattern is the service's own rule for tokens; other characters cannot go in a header.
  const input = el("input", { id: "token", type: "password", autocomplete: "off", required: "", pattern: "[!-~]+", autofocus: "", "aria-label": "Token" });
  const refusal = el("p.bad", { role: "alert" });
  const form = el("form.card.welcome.stack",
    el("h1", "Token needed"),
    el("p", "Enter the value of this service's http.token setting. It is kept until you close the tab."),
    el("div.row", input, el("button", "Open the dashboard")),
    refusal);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    setToken(input.value);
    onEntered();
  });
  return { title: "Token needed", node: form, update: () => (refusal.textContent = token() ? "That token was refused." : "") };
}
