// The whole state of a page is in its address, after the #, so that every view can be linked.

export function route() {
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

/** The address of the present view with `changes`; a null value removes its key. */
export function linkWith(changes) {
  const entries = Object.entries({ ...route(), ...changes });
  return `#${new URLSearchParams(entries.filter(([, value]) => value != null && value !== ""))}`;
}

export function linkToSeries(series) {
  return `#${new URLSearchParams({ series })}`;
}
