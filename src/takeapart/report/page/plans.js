// The front on show, the rules that pick from it, and the steps of one plan.

let content, plans;

// Each sequence comes as edits to the one before it: see content.py.
function loadFront(data) {
  let earlier = [];
  content = data;
  plans = data.plans.map(([row, profit, time, uses, edits], index) => {
    const sequence = [];
    for (let at = 0; at < edits.length; at++) {
      if (edits[at] >= 0) {
        sequence.push(edits[at]);
      } else {
        const length = -edits[at++];
        sequence.push(...earlier.slice(edits[at], edits[at] + length));
      }
    }
    earlier = Uint32Array.from(sequence);
    return { row, profit, time, uses, sequence: earlier, ...data.line?.lines[index] };
  });
}

// `row` counts in the whole front, of which `plans` may be a choice.
const planAtRow = (row) => plans.findIndex((plan) => plan.row === row);
const isThinned = () => plans.length < content.count;

function bestAtRate(rate) {
  const worth = plans.map((plan) => plan.profit - (rate * plan.time) / (content.unitsPerHour || 1));
  // Ties go to the faster plan, also where rounding hides them.
  return worth.reduce((best, value, index) => (value > worth[best] + 1e-9 ? index : best), 0);
}

// A plan's removal of each part that it takes out, by part and in order.
const removalsOf = (plan) =>
  new Map(Array.from(plan.sequence, (index) => [content.removals[index].part, content.removals[index]]));

// The assemblies that lose a part.
const openedBy = (plan) => new Set([...removalsOf(plan).keys()].map((part) => content.parts[part].holder));

// The time and the cost between two neighbours.
function changeover(first, second) {
  const entry = content.changeovers[first.part * content.parts.length + second.part] || [0, 0];
  const [tool, direction] = [0, 1].map((at) => first.setting[at] !== second.setting[at]);
  return entry.map((value, at) => {
    return value + (tool ? content.toolChange[at] : 0) + (direction ? content.directionChange[at] : 0);
  });
}

// What becomes of an assembly that comes out. Other parts have no fate.
function fateOf(removal, opened) {
  if (!content.parts[removal.part].assembly) return null;
  if (opened.has(removal.part)) return "opened";
  return removal.whole ? "sold whole" : "unopened";
}

// For each place in the sequence: its station, whether it is the first there, and the cost of the return after it.
function postsOf(plan) {
  const layout = plan.layout ?? [[plan.sequence.length, 1, 0, 0, 0]];
  return layout.flatMap(([count, , , , returnCost], at) =>
    Array.from({ length: count }, (_, place) => [at + 1, place === 0, place === count - 1 ? returnCost : 0]),
  );
}

// On a line, a step's `start` and `end` count from the unit's arrival at its `station`.
function stepsOf(plan) {
  const [gone, closed, opened] = [new Set(), new Map(), openedBy(plan)];
  const removals = [...removalsOf(plan).values()];
  const posts = postsOf(plan);
  let [clock, profit] = [0, content.residual];
  return removals.map((removal, place) => {
    const [index, part] = [removal.part, content.parts[removal.part]];
    const [station, first, returnCost] = posts[place];
    if (first) clock = 0;
    const [change, cost] = first ? [0, 0] : changeover(removals[place - 1], removal);
    const delays = removal.delays.filter(([by]) => !gone.has(by));
    const delay = delays.reduce((sum, [, time]) => sum + time, 0);
    const figures = { start: clock, changeover: change, delay, work: removal.time };
    figures.end = clock += change + delay + removal.time;
    figures.profit = profit -= removal.loss + cost + returnCost + (closed.get(part.holder)?.opening ?? 0);
    for (const key in figures) figures[key] /= content.scale;
    gone.add(index);
    closed.set(index, removal).delete(part.holder);
    const fate = fateOf(removal, opened);
    const destination = fate === "sold whole" ? removal.wholeDestination : removal.destination;
    const delayedBy = delays.map(([by]) => by);
    return { index, part, removal, place, station, fate, destination, delayedBy, ...figures };
  });
}

// The stations of a line, as `Line.workstations` has them.
function stationsOf(plan, allSteps = stepsOf(plan)) {
  const whole = (time) => Math.round(time * content.scale);
  let taken = 0;
  return plan.layout.map(([count, workers, load, returnTime], at) => {
    const steps = allSteps.slice(taken, (taken += count));
    const margin = content.line.confidence ? load - returnTime - whole(steps.at(-1)?.end ?? 0) : 0;
    const times = { load, returnTime, margin, idleTime: workers * whole(plan.cycleTime) - load };
    for (const key in times) times[key] /= content.scale;
    return { number: at + 1, steps, workers, ...times };
  });
}
