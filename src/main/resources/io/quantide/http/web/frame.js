// The masthead, and the place below it that holds one view at a time.

import { el } from "./dom.js";
import { themeButton } from "./theme.js";

/** Fills the page. `show(name, create)` gives the view of that name, creating it if it is new. */
export function frame(...extras) {
  const logo = el("img", { src: document.querySelector("link[rel=icon]").href, alt: "", width: 28, height: 28 });
  const main = el("main", { tabindex: -1 });
  const brand = el("a.brand", { href: "#" }, logo, "Quantide");
  document.body.append(el("header.masthead", el("div", brand, extras, themeButton())), main);

  let current;
  return function show(name, create) {
    if (current?.name !== name) {
      const first = !current;
      current?.view.close?.();
      current = { name, view: create() };
      main.replaceChildren(current.view.node);
      document.title = `${current.view.title} · Quantide`;
      if (!first) {
        (main.querySelector("[autofocus]") ?? main).focus({ preventScroll: true });
        scrollTo(0, 0);
      }
    }
    return current.view;
  };
}
