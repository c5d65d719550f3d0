// What the views have in common.

const drawnFrom = new Map();

// News comes ten times a second during a run. What is drawn only when its facts change keeps its focus and its state.
function changed(key, ...facts) {
  const text = JSON.stringify(facts);
  if (drawnFrom.get(key) === text) return false;
  drawnFrom.set(key, text);
  return true;
}

// Replaces what an element holds, and gives the focus back to the control of the same id.
function refill(parent, children) {
  const focused = parent.contains(document.activeElement) && document.activeElement.id;
  fill(parent, children.filter(Boolean));
  if (focused) byId(focused)?.focus();
}

// Unlike a disabled button, this one keeps the focus.
const allow = (button, allowed) => button.setAttribute("aria-disabled", !allowed);
const onPress = (button, action) => {
  button.onclick = (event) => {
    if (button.getAttribute("aria-disabled") !== "true") action(event);
  };
};

const option = (value, text) => html("option", { value }, text);

const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
// A solver's message may begin with the name of a part, which stays as it was written.
const asSentence = (text) => (/^(the|no|an?|every) /.test(text) ? capitalised(text) : text);

// The first column names the row, and the others hold figures.
function figureTable(heads, rows) {
  const row = (tag, cells) =>
    html("tr", {}, ...cells.map((cell, at) => html(tag, at ? { class: "number" } : {}, cell)));
  const body = html("tbody", {}, ...rows.map((cells) => row("td", cells)));
  return html("table", { class: "figures" }, html("thead", {}, row("th", heads)), body);
}

// Something that the user has said, with a button to take it back.
function tag(subject, saying, takeBack) {
  const button = html("button", { "aria-label": `Take back: ${subject}${saying}` }, "×");
  button.onclick = takeBack;
  return html("li", {}, html("span", {}, html("bdi", {}, subject), saying), button);
}

// A part's id, where that says more than its name does.
const otherId = ({ id, name }) => (name && name.toLowerCase() !== id.toLowerCase() ? id : null);

// A part, or one way of it, by the name that the server knows it by.
function labelOf(name) {
  const parts = state.file.product.parts;
  const part = parts.find((each) => each.id === name);
  if (part) return partName(part);
  const owner = parts.find((each) => each.ways.some((way) => `${each.id}/${way}` === name));
  return owner ? `${partName(owner)} (${name.slice(owner.id.length + 1)})` : name;
}

const isSettled = () => Boolean(state.front) && !state.progress && !state.failure.length;

function ruleWords() {
  const { name, number: figure } = state.rule;
  const plan = plans[planAtRow(state.chosen)];
  const limit = {
    within: [plan.time, () => `within ${asTime(figure)}`],
    stations: [plan.stationCount, () => `within ${counted(figure, "station")}`],
    cycle: [plan.cycleTime, () => `within a cycle time of ${asLoad(figure)}`],
  }[name];
  if (limit) return limit[0] <= figure ? `the richest ${limit[1]()}` : `the nearest, as none is ${limit[1]()}`;
  if (name === "rate") return `the best at ${asMoney(figure * (content.unitsPerHour || 1))} per ${ratePeriod()}`;
  return { profit: "the richest", fastest: "the fastest", knee: "the knee", row: `number ${figure}` }[name];
}

const ruleSentence = () => `Picked${content.proven ? "" : " from the plans found"} as ${ruleWords()}.`;
