// Light and dark: the system's choice until the reader makes one.

import { el } from "./dom.js";

const KEY = "quantide.theme";
const root = document.documentElement;
const systemDark = matchMedia("(prefers-color-scheme: dark)");

export function theme() {
  return root.dataset.theme ?? (systemDark.matches ? "dark" : "light");
}

/** A colour of the style sheet, in a form that a canvas takes. */
export function colour(name, opacity = 1) {
  const probe = root.appendChild(el("i", { style: `color: var(--${name})` }));
  const [red, green, blue] = getComputedStyle(probe).color.match(/[\d.]+/g);
  probe.remove();
  return `rgba(${red}, ${green}, ${blue}, ${opacity})`;
}

/** The button that switches themes. The window gets a "themechange" event at every switch. */
export function themeButton() {
  const button = el("button", { id: "theme", type: "button" });
  const other = () => (theme() === "dark" ? "light" : "dark");
  const announce = () => {
    button.textContent = other() === "dark" ? "Dark" : "Light";
    button.ariaLabel = `Switch to the ${other()} theme`;
    dispatchEvent(new Event("themechange"));
  };
  button.addEventListener("click", () => {
    root.dataset.theme = other();
    withStorage((storage) => storage.setItem(KEY, theme()));
    announce();
  });
  systemDark.addEventListener("change", announce);
  withStorage((storage) => storage.getItem(KEY) && (root.dataset.theme = storage.getItem(KEY)));
  announce();
  return button;
}

function withStorage(action) {
  try {
    action(localStorage);
  } catch {
    // A report opened from an attachment may have no storage; the choice then lasts for the visit.
  }
}
