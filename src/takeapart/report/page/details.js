// The selected plan in words and figures: its totals, and what the next one adds.

// Each piece is a figure and its unit.
function total(id, label, ...pieces) {
  const small = (unit) => (unit ? html("small", {}, ` ${unit}`) : null);
  const shown = pieces.flatMap(([figure, unit], at) => [at ? " " : null, figure, small(unit)]);
  return html("div", {}, html("dt", {}, label), html("dd", { id }, ...shown));
}

const moneyTotal = (id, label, value) => total(id, label, [moneyFigure(value), content.currency]);

function showTotals(index) {
  const plan = plans[index];
  const removed = [number(plan.sequence.length), `of ${number(content.parts.length)}`];
  byId("plan-title").textContent = `${planTitle(plan)} of ${number(content.count)}`;
  fill(byId("totals"), [...planKind().totals(plan), total("removed", "Parts removed", removed)]);
  const budgets = content.budgets.map(([name, most], at) => {
    const use = plan.uses[at];
    const bar = html("div", { class: "bar" }, html("div", { style: `width: ${most ? (100 * use) / most : 0}%` }));
    const words = `${name}: ${number(use)}${most === null ? ", no limit" : ` of ${number(most)}`}`;
    return html("div", { class: "budget" }, words, most === null ? null : bar);
  });
  fill(byId("budgets"), budgets);
}

function noneRicher() {
  if (!content.proven) return "None was found, but one may exist.";
  return `There is none: this ${planKind().noun} earns the most${content.timeAllowed ? " in the time allowed" : ""}.`;
}

// `ending` goes on from the words for the gain, with what it takes.
function nextRicher(plan, next, ending) {
  const among = next && next.row > plan.row + 1 ? " shown" : content.proven ? "" : " found";
  const sentence = next ? `It earns ${ending(`${asMoney(next.profit - plan.profit)} more`)}` : noneRicher();
  return { title: `The next richer ${planKind().noun}${among}`, sentence, compared: Boolean(next) };
}

function differences(plan, next) {
  const [mine, theirs] = [removalsOf(plan), removalsOf(next)];
  const added = [...theirs.keys()].filter((part) => !mine.has(part));
  const dropped = [...mine.keys()].filter((part) => !theirs.has(part));
  const otherWay = [...mine.keys()].filter((part) => theirs.has(part) && theirs.get(part) !== mine.get(part));
  const [open, nextOpen] = [openedBy(plan), openedBy(next)];
  const opened = [...mine.keys()].filter((part) => nextOpen.has(part) && !open.has(part));
  const lines = [];
  if (opened.length) lines.push(`It opens ${listed(opened, ", ", 5)}.`);
  if (added.length) lines.push(`It also removes ${listed(added, ", ", 5)}.`);
  if (dropped.length) lines.push(`It leaves in ${listed(dropped, ", ", 5)}.`);
  if (otherWay.length) lines.push(`It removes ${listed(otherWay, ", ", 5)} another way.`);
  return lines.length ? lines : ["It removes the same parts in another order."];
}

function showRicher(index) {
  const [plan, next] = [plans[index], plans[index + 1]];
  const { title, sentence, compared } = planKind().richer(plan, next);
  const lines = [sentence, ...(compared ? differences(plan, next) : [])];
  byId("richer-title").textContent = title;
  fill(byId("richer"), lines.map((line) => html("p", {}, line)));
}
