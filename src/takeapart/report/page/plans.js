// The front, the rules that pick from it, and the steps of one plan.

let earlier = [];
const plans = content.plans.map(([profit, time, uses, edits]) => {
  const sequence = [];
  for (let at = 0; at < edits.length; at++) {
    if (edits[at] >= 0) {
      sequence.push(edits[at]);
    } else {
      const length = -edits[at++];
      sequence.push(...earlier.slice(edits[at], edits[at] + length));
    }
  }
  earlier = Uint16Array.from(sequence);
  return { profit, time, uses, sequence: earlier };
});

// -1 if no plan is that fast.
const richestWithin = (time) => plans.filter((plan) => plan.time <= time).length - 1;

function bestAtRate(rate) {
  const worth = plans.map((plan) => plan.profit - (rate * plan.time) / (content.unitsPerHour || 1));
  // Ties go to the faster plan, also where rounding hides them.
  return worth.reduce((best, value, index) => (value > worth[best] + 1e-9 ? index : best), 0);
}

// The time and the cost between two neighbours.
function changeover(first, second) {
  const [one, other] = [content.parts[first].setting, content.parts[second].setting];
  const entry = content.changeovers[first * content.parts.length + second] || [0, 0];
  const [tool, direction] = [one[0] !== other[0], one[1] !== other[1]];
  return entry.map((value, at) => value + tool * content.toolChange[at] + direction * content.directionChange[at]);
}

function stepsOf(plan) {
  const gone = new Set();
  let [clock, profit] = [0, content.residual];
  return Array.from(plan.sequence, (index, place) => {
    const part = content.parts[index];
    const [change, cost] = place ? changeover(plan.sequence[place - 1], index) : [0, 0];
    const delays = part.delays.filter(([by]) => !gone.has(by));
    const delay = delays.reduce((sum, [, time]) => sum + time, 0);
    const figures = { start: clock, changeover: change, delay, work: part.time };
    figures.end = clock += change + delay + part.time;
    figures.profit = profit -= part.loss + cost;
    for (const key in figures) figures[key] /= content.scale;
    gone.add(index);
    return { index, part, place, delayedBy: delays.map(([by]) => by), ...figures };
  });
}
