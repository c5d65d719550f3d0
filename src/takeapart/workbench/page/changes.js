// What a new plan changed, in words.

const MOST_NAMED = 12;

function namedParts(names, word = labelOf) {
  const rest = names.length - MOST_NAMED;
  const shown = names.slice(0, rest > 1 ? MOST_NAMED : undefined).map(word);
  return shown.join(", ") + (rest > 1 ? ` and ${number(rest)} more` : "");
}

function whyLost({ why, behind }) {
  if (behind) return `Out of reach, as ${labelOf(behind)} ${why === "stuck" ? "is stuck" : "has no time yet"}`;
  return {
    stuck: "Stuck",
    missing: "Missing",
    untimed: "Without a time yet",
    blocked: "Out of reach behind what is stuck",
    unlisted: "No longer in the list",
    chosen: "Left in, as it no longer fits or no longer pays",
  }[why];
}

function changedFigures({ before, after }) {
  const gain = +(after.profit - before.profit).toFixed(6);
  const fromTo = (word, key, worded) =>
    worded(before[key]) !== worded(after[key]) && `${word} from ${worded(before[key])} to ${worded(after[key])}.`;
  const profit = gain
    ? `${asMoney(Math.abs(gain))} ${gain < 0 ? "lost" : "gained"}: the profit goes from ` +
      `${asMoney(before.profit)} to ${asMoney(after.profit)}.`
    : `The profit stays ${asMoney(after.profit)}.`;
  if (before.stations === null && after.stations === null) return [profit, fromTo("The time goes", "time", asTime)];
  if (before.stations === null || after.stations === null) return [profit];
  const more = after.stations - before.stations;
  const stations = `It takes ${counted(Math.abs(more), "station")} ${more > 0 ? "more" : "fewer"}: ${after.stations}.`;
  return [profit, more && stations, fromTo("The cycle time goes", "cycle_time", asLoad)];
}

// A run that was cut short may simply not have found the plan that costs nothing.
const costUnknown = () =>
  state.front.final
    ? ["What this costs is not known.", "The search was stopped early. “Solve again” goes on with it."]
    : ["What this costs is not known yet.", "The search goes on."];

function changeInWords(change) {
  const { fallsShort, proven, before, after } = change;
  const [profit, ...figures] = fallsShort ? costUnknown() : changedFigures(change).filter(Boolean);
  const lost = change.lost.filter(({ why }) => !fallsShort || why !== "chosen");
  const move = ([part, from, to]) => `${labelOf(part)} (${from} → ${to})`;
  const lists = [
    ...lost.map((group) => [whyLost(group), namedParts(group.parts)]),
    ["Now also removed", namedParts(change.gained)],
    ["Another way", namedParts(change.otherWay)],
    ["Moved between stations", namedParts(change.moved, move)],
  ].filter(([, names]) => names);
  if (!lists.length && !change.lost.length) {
    figures.push(`The same parts come out${change.reordered ? ", in another order" : ""}.`);
  }
  if (state.front.final && !proven && !fallsShort && (after.profit < before.profit || after.time > before.time)) {
    figures.push("That is by the best plan found, which is not proven.");
  }
  const opening = state.front.final || fallsShort ? "" : "So far: ";
  return [
    html("p", {}, opening, html("strong", {}, profit), ` ${figures.join(" ")}`),
    ...lists.map(([heading, names]) => html("p", {}, `${heading}: `, html("bdi", {}, names), ".")),
  ];
}

function showChange(box, change) {
  box.hidden = !change;
  if (!changed(box.id, change, state.fileKey, state.front?.final) || !change) return;
  box.classList.toggle("loss", !change.fallsShort && change.after.profit < change.before.profit);
  fill(box, changeInWords(change));
}
