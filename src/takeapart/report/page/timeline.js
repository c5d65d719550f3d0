// One lane each for work, changeovers and delays, so that they are told apart by place and not only by colour.

const LANES = [
  { key: "work", name: "Work", start: (step) => step.end - step.work },
  { key: "changeover", name: "Changeovers", start: (step) => step.start },
  { key: "delay", name: "Delays", start: (step) => step.start + step.changeover },
];
const [LANE_HEIGHT, BAR_HEIGHT] = [46, 24];

function drawTimeline(plan, steps) {
  const timeline = byId("timeline");
  const width = timeline.clientWidth;
  const box = { left: 4, right: width - 4, bottom: LANES.length * LANE_HEIGHT };
  box.top = box.bottom;
  const x = (time) => box.left + (time / (plan.time || 1)) * (box.right - box.left);
  const unit = axisUnit(plan.time);
  const marks = timeAxis(0, plan.time || 1, x, box, width, unit);
  marks.push(svg("text", { x: box.right, y: box.bottom + 33, "text-anchor": "end" }, headed("Time", unit.name)));
  LANES.forEach((lane, row) => {
    const y = (row + 1) * LANE_HEIGHT - BAR_HEIGHT;
    const total = steps.reduce((sum, step) => sum + step[lane.key], 0);
    const share = plan.time ? ` (${Math.round((100 * total) / plan.time)}%)` : "";
    const name = svg("tspan", { class: "name" }, lane.name);
    marks.push(svg("text", { x: box.left, y: y - 5 }, name, ` ${asTime(total)}${share}`));
    marks.push(svg("rect", { class: "lane", x: box.left, y, width: box.right - box.left, height: BAR_HEIGHT }));
    for (const step of steps.filter((each) => each[lane.key] > 0)) {
      const [start, length] = [x(lane.start(step)), x(step[lane.key]) - box.left];
      const cause = lane.key === "delay" ? `, while ${listed(step.delayedBy)} is in` : "";
      const title = svg("title", {}, `${step.place + 1}. ${nameOf(step.index)}: ${asTime(step[lane.key])}${cause}`);
      const place = { x: start, y, width: length > 6 ? length - 1 : Math.max(length, 0.4), height: BAR_HEIGHT };
      marks.push(svg("rect", { class: lane.key + (step.place % 2 ? " other" : ""), ...place }, title));
      if (lane.key === "work" && length > widthOf(String(step.place + 1)) + 8) {
        const label = length > 70 ? shortened(`${step.place + 1}. ${nameOf(step.index)}`, length - 10) : step.place + 1;
        marks.push(svg("text", { class: "inside", x: start + 4, y: y + 16 }, label));
      }
    }
  });
  timeline.style.height = `${box.bottom + 37}px`;
  fill(timeline, marks);
}
