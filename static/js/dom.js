// Builds elements from nodes and strings, never from markup, so that users' text stays text.

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child || child === 0));
  return node;
}

// The value that a template left with the json_script filter.
export function pageData(id) {
  return JSON.parse(document.getElementById(id).textContent);
}

// NaN if the input is blank or unreadable. Full-width digits are read.
export function typedNumber({ value }) {
  return value.trim() ? Number(value.normalize("NFKC")) : NaN;
}
