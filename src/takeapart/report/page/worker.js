// How the page shows a plan for one worker. line.js has the same for lines.

const ONE_WORKER = {
  noun: "plan",
  frontTitle: "Profit against time",
  sheetTitle: "Step sheet",
  frontHeight: 350,
  // What the front is drawn against, and the `length` of one of its units as a plan's time.
  axis(longest) {
    const { name, length } = axisUnit(longest);
    return { label: headed("Time", name), length };
  },
  // The button for the first plan, and the label of the one that moves towards it.
  ends: ["Fastest", "Next faster plan"],
  // The field that picks the richest plan within a limit.
  limit: {
    label: () => headed("Time budget", content.timeUnit),
    read: typedTime,
    of: (plan) => plan.time,
    words: (time) => withUnit(number(time), content.timeUnit),
    rule: "within",
    unmet: "is that fast",
  },
  totals(plan) {
    const rate = plan.time ? [moneyFigure(rateOf(plan.profit, plan.time)), content.currency] : ["–"];
    return [
      moneyTotal("profit", "Profit", plan.profit),
      total("time", "Time", ...timePieces(plan.time)),
      total("per-time", `Profit per ${ratePeriod()}`, rate),
    ];
  },
  richer: (plan, next) =>
    nextRicher(plan, next, (gain) => {
      const [profit, time] = [next.profit - plan.profit, next.time - plan.time];
      const rate = `${asMoney(rateOf(profit, time))} per ${ratePeriod()}`;
      return `${gain} and takes ${asTime(time)} longer: ${rate} for the extra time.`;
    }),
  showWork(plan, steps) {
    drawTimeline(plan, steps);
    fill(byId("steps"), [steps.length ? stepTable(steps, asTime) : html("p", {}, "Remove nothing.")]);
  },
};
