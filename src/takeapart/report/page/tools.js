// Building elements, naming parts and fitting text. Text only ever enters the page as text nodes, never as markup.

const byId = (id) => document.getElementById(id);

function fitted(node, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  node.append(...children.filter((child) => child != null && child !== ""));
  return node;
}

const html = (tag, attributes, ...children) => fitted(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fitted(document.createElementNS(byId("chart").namespaceURI, tag), attributes, children);

function fill(parent, children) {
  const fragment = document.createDocumentFragment();
  for (const child of children) fragment.append(child);
  parent.replaceChildren(fragment);
}

// A bare number would be mistaken for a step or a count.
const partName = (part) => part.name || part.id.replace(/^\d+$/, "Part $&");
const nameOf = (index) => partName(content.parts[index]);
const stepName = ({ index, removal }) => nameOf(index) + (removal.way ? ` (${removal.way})` : "");

// Money for time is by the hour where the length of the time unit is known.
const ratePeriod = () => (content.unitsPerHour ? "hour" : content.timeUnit || "unit of time");
const rateOf = (profit, time) => (profit / time) * (content.unitsPerHour || 1);

function listed(indices, joint = ", ", most = 8) {
  const rest = indices.length - most;
  return indices.slice(0, most).map(nameOf).join(joint) + (rest > 0 ? ` and ${number(rest)} more` : "");
}

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `12px ${getComputedStyle(document.body).fontFamily}`;
const widthOf = (text) => ruler.measureText(text).width;

function shortened(text, width) {
  if (widthOf(text) <= width) return text;
  const signs = [...text].slice(0, width / 3);
  while (signs.length && widthOf(signs.join("") + "…") > width) signs.pop();
  return signs.length > 1 ? signs.join("") + "…" : "";
}

function twoLines(text, width) {
  const words = text.split(" ").slice(0, 40);
  let count = words.length;
  while (count && widthOf(words.slice(0, count).join(" ")) > width) count--;
  const first = count ? words.slice(0, count).join(" ") : shortened(text, width).replace(/…$/, "");
  return [first, shortened(text.slice(first.length).trim(), width)].filter(Boolean);
}

// Round values from `low` to `high`, about `count` of them.
function ticks(low, high, count) {
  const rough = Math.max((high - low) / count, 1e-6, Math.abs(high) * 1e-12);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => power * factor >= rough) || 10);
  const values = [];
  for (let each = Math.ceil(low / step); each * step <= high; each++) values.push(each * step);
  return values;
}
