// The selected plan, and the controls that change it.

// Long plans take a while to lay out, so the lower sections wait until a held key is let go.
const [MANY_STEPS, PAUSE] = [200, 120];
// A longer sheet scrolls within its own frame, so that the graph below it stays in reach.
const MOST_STEPS_UNFOLDED = 50;

let selected, markChart, markGraph, waiting, drawnWidth;
// Points [time, profit] of another front, to be drawn behind this one.
let earlierFront = [];

function planKind() {
  if (!content.line) return ONE_WORKER;
  return content.line.cycleTime ? LINE_BY_STATIONS : LINE_BY_CYCLE_TIME;
}

const planTitle = (plan) => `${content.line ? "Line" : "Plan"} ${number(plan.row + 1)}`;

function nameSections({ noun, frontTitle, sheetTitle, ends, limit }) {
  byId("loads-section").hidden = !content.line;
  byId("timeline-section").hidden = Boolean(content.line);
  byId("sheet").classList.toggle("by-station", Boolean(content.line));
  byId("front-title").textContent = frontTitle;
  byId("front-hint").textContent = `Each dot is a ${noun}. Click one, use the arrow keys, or pick by a rule below.`;
  byId("sheet-title").textContent = sheetTitle;
  byId("fastest").textContent = ends[0];
  byId("previous").setAttribute("aria-label", ends[1]);
  byId("next").setAttribute("aria-label", `Next richer ${noun}`);
  byId("within-label").textContent = limit.label();
}

function showFront(data, row, earlier = []) {
  loadFront(data);
  [selected, earlierFront, drawnWidth] = [planAtRow(row), earlier, null];
  nameSections(planKind());
  const rate = content.unitsPerHour ? "Hourly rate" : `Rate per ${ratePeriod()}`;
  byId("rate-label").textContent = headed(rate, content.currency);
  byId("thinned").textContent = isThinned()
    ? `The front is too large to show: these are ${number(plans.length)} of its ${number(content.count)} plans. ` +
      `One that is left out earns at most ${asMoney(content.mostLost)} more than a faster one that is shown.`
    : "";
  draw();
}

function draw() {
  if (!content || drawnWidth === byId("chart").clientWidth || !byId("chart").clientWidth) return;
  drawnWidth = byId("chart").clientWidth;
  [markChart, markGraph] = [drawChart(pickAt, earlierFront), drawGraph()];
  select(selected);
}

function showSteps() {
  waiting = clearTimeout(waiting);
  const steps = stepsOf(plans[selected]);
  planKind().showWork(plans[selected], steps);
  byId("step-list").classList.toggle("scroller", steps.length > MOST_STEPS_UNFOLDED);
  showLeftIn(plans[selected]);
  drawTree(steps);
  markGraph(steps);
}

function select(index, repeated = false) {
  selected = index;
  // Nothing can be laid out while it is out of sight, so it is all drawn anew later.
  if (!byId("chart").clientWidth) drawnWidth = null;
  if (!drawnWidth) return;
  byId("previous").disabled = selected === 0;
  byId("next").disabled = selected === plans.length - 1;
  markChart(selected);
  showTotals(selected);
  showRicher(selected);
  clearTimeout(waiting);
  if (repeated && plans[selected].sequence.length > MANY_STEPS) waiting = setTimeout(() => select(selected), PAUSE);
  else showSteps();
}

// A choice by the user. It is announced with its `rule`, as --pick takes it. `source` is the field whose entry led
// here; the other no longer describes the selection, and is cleared.
function pick(index, rule, { source = null, repeated = false, remark = "" } = {}) {
  for (const field of [byId("within"), byId("rate")]) if (field !== source) field.value = "";
  byId("remark").textContent = remark;
  // The chart of loads may change its height, and what is under the pointer must stay there.
  const [front, pointed] = [byId("front"), byId("front").matches(":hover")];
  const top = front.getBoundingClientRect().top;
  select(index, repeated);
  if (pointed && content.line) scrollBy(0, front.getBoundingClientRect().top - top);
  dispatchEvent(new CustomEvent("pick", { detail: rule }));
}

function pickAt(index, repeated = false) {
  const nearest = Math.max(0, Math.min(index, plans.length - 1));
  const { rule, of } = planKind().limit;
  pick(nearest, `${rule}=${of(plans[nearest])}`, { repeated });
}

// The figure in a field, or null. What cannot be read is said, and picks nothing.
function entryOf(field, read) {
  const figure = read(field.value);
  if (!Number.isNaN(figure)) return figure;
  byId("remark").textContent = field.value.trim() && `“${field.value}” cannot be read here, so the pick is unchanged.`;
  return null;
}

const amongWhat = () => planKind().noun + (isThinned() ? " shown" : content.proven ? "" : " found");

byId("within").oninput = ({ target }) => {
  const { noun, limit } = planKind();
  const most = entryOf(target, limit.read);
  if (most === null) return;
  const count = plans.filter((plan) => limit.of(plan) <= most).length;
  const none = `No ${noun}${content.proven ? "" : " found"} ${limit.unmet}.`;
  const remark = count
    ? `The richest ${amongWhat()} within ${limit.words(most)}.`
    : `${none} This comes nearest: ${limit.words(limit.of(plans[0]))}.`;
  pick(Math.max(count - 1, 0), `${limit.rule}=${most}`, { source: target, remark });
};
byId("rate").oninput = ({ target }) => {
  const typed = entryOf(target, (text) => typedWithUnit(text, content.currency));
  if (typed === null) return;
  const [index, rate] = [bestAtRate(typed), typed / (content.unitsPerHour || 1)];
  const net = asMoney(plans[index].profit - rate * plans[index].time);
  const remark = `The best ${amongWhat()} at ${asMoney(typed)} per ${ratePeriod()}. It leaves ${net}.`;
  pick(index, `rate=${rate}`, { source: target, remark });
};
byId("previous").onclick = () => pickAt(selected - 1);
byId("next").onclick = () => pickAt(selected + 1);
byId("fastest").onclick = () => pick(0, "fastest");
byId("knee").onclick = () => pick(planAtRow(content.knee), "knee");
byId("richest").onclick = () => pick(plans.length - 1, "profit");
byId("print").onclick = () => print();

const isShortcut = (event) =>
  !event.target.matches("input, select") && !event.altKey && !event.ctrlKey && !event.metaKey;

addEventListener("keydown", (event) => {
  if (!byId("chart").clientWidth || !isShortcut(event)) return;
  const onChart = { ArrowDown: -1, ArrowUp: 1, PageDown: -10, PageUp: 10, Home: -plans.length, End: plans.length };
  const move = { ArrowLeft: -1, ArrowRight: 1, ...(event.target === byId("chart") ? onChart : {}) }[event.key];
  if (!move) return;
  event.preventDefault();
  pickAt(selected + move, event.repeat);
});
addEventListener("beforeprint", () => {
  if (waiting) showSteps();
  drawLoadsAt(PAPER_WIDTH);
});
addEventListener("afterprint", () => drawLoadsAt());
addEventListener("resize", draw);
