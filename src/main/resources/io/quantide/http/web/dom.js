// Builds and patches elements. Strings only ever become text nodes, so no id can become markup.

const SVG_TAGS = new Set(["svg", "polyline"]);

/** An element. `spec` is a tag with classes, as "p.note"; a plain object first gives attributes. */
export function el(spec, ...content) {
  const [tag, ...classes] = spec.split(".");
  const node = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  node.classList.add(...classes.filter(Boolean));
  if (content[0]?.constructor === Object) {
    for (const [name, value] of Object.entries(content.shift())) {
      if (value != null && value !== false) setAttribute(node, name, value);
    }
  }
  node.append(...present(content));
  return node;
}

/** Makes `parent` hold `content`, keeping the nodes it can, so focus and selection survive. */
export function patch(parent, ...content) {
  const wanted = present(content).map((item) => (item instanceof Node ? item : new Text(item)));
  wanted.forEach((next, i) => {
    const old = parent.childNodes[i];
    if (!old) parent.append(next);
    else if (old.nodeName !== next.nodeName) old.replaceWith(next);
    else if (!old.isEqualNode(next)) patchNode(old, next);
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
}

function patchNode(old, next) {
  if (old instanceof Text) {
    old.data = next.data;
    return;
  }
  for (const name of old.getAttributeNames()) {
    if (!next.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of next.attributes) setAttribute(old, name, value);
  patch(old, ...next.childNodes);
}

function setAttribute(node, name, value) {
  // The content security policy refuses a style attribute, but allows the style object.
  if (name === "style") node.style.cssText = value;
  else node.setAttribute(name, value);
}

function present(content) {
  return content.flat(Infinity).filter((item) => item != null && item !== false);
}
