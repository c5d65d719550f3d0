// The front, under its bound and over the points [time, profit] of an earlier one.
// Returns a function that marks the selected plan.

function drawChart(onSelect, earlier) {
  const chart = byId("chart");
  const width = chart.clientWidth;
  const height = Math.max(240, Math.min(planKind().frontHeight, width * 0.5));
  const bound = content.line?.bound ?? [];
  const front = plans.map((plan) => [plan.time, plan.profit]);
  const padded = (side, share) => {
    const ends = [front, earlier, bound].flatMap((some) => (some.length ? [some[0][side], some.at(-1)[side]] : []));
    const [low, high] = [Math.min(...ends), ends.some(Boolean) ? Math.max(...ends) : 1];
    const margin = (high - low || Math.abs(high)) * share;
    return [low - margin, high + margin];
  };
  const [times, profits] = [padded(0, 0.04), padded(1, 0.07)];
  const levels = ticks(...profits, 6);
  const axis = planKind().axis(times[1]);
  const box = { left: Math.max(...levels.map((level) => widthOf(number(level)))) + 12, right: width - 8 };
  [box.top, box.bottom] = [24, height - 40];
  const x = (time) => box.left + ((time - times[0]) / (times[1] - times[0])) * (box.right - box.left);
  const y = (profit) => box.bottom - ((profit - profits[0]) / (profits[1] - profits[0])) * (box.bottom - box.top);
  const placed = (some) => some.map(([time, profit]) => [+x(time).toFixed(1), +y(profit).toFixed(1)]);
  const stairsOf = (some) => `M${some[0]}${some.map(([across, up]) => `H${across}V${up}`).join("")}H${box.right}`;
  const points = placed(front);
  const stairs = stairsOf(points);
  const behind = (some, kind, words, right) => {
    if (!some.length) return [];
    return [
      svg("path", { class: kind, d: stairsOf(placed(some)) }),
      svg("path", { class: kind, d: `M${right - 28} 8H${right}` }),
      svg("text", { x: right - 34, y: 12, "text-anchor": "end" }, words),
    ];
  };
  const dotSize = Math.max(2.5, Math.min(9, (1.2 * width) / plans.length));

  const guide = svg("path", { class: "guide" });
  const chosen = svg("circle", { class: "chosen", r: 7 });
  const pointed = svg("circle", { class: "pointed", r: 7 });
  const tip = svg("text", { class: "tip" });
  const pointer = svg("g", { visibility: "hidden" }, pointed, tip);
  chart.style.height = `${height}px`;
  chart.setAttribute("aria-valuemax", plans.length);
  fill(chart, [
    svg("path", { class: "area", d: `${stairs}V${box.bottom}H${points[0][0]}Z` }),
    ...levels.flatMap((level) => [
      svg("path", { class: "grid", d: `M${box.left} ${y(level)}H${box.right}` }),
      svg("text", { x: box.left - 6, y: y(level) + 4, "text-anchor": "end" }, number(level)),
    ]),
    ...timeAxis(Math.max(times[0], 0), times[1], x, box, width, axis),
    svg("text", { x: 0, y: 12 }, headed("Profit", content.currency)),
    svg("text", { x: box.right, y: height - 4, "text-anchor": "end" }, axis.label),
    ...behind(earlier, "earlier", "before the last change", box.right),
    ...behind(bound, "bound", "bound: no line earns more", box.right - (earlier.length ? 190 : 0)),
    svg("path", { class: "stairs", d: stairs }),
    svg("path", { class: "dots", "stroke-width": dotSize, d: points.map((point) => `M${point}h0`).join("") }),
    guide,
    chosen,
    pointer,
  ]);

  const nearest = (event) => {
    const corner = chart.getBoundingClientRect();
    const away = points.map(([a, b]) => Math.hypot(corner.left + a - event.clientX, corner.top + b - event.clientY));
    return away.indexOf(Math.min(...away));
  };
  chart.onclick = (event) => onSelect(nearest(event));
  chart.onpointerleave = () => pointer.setAttribute("visibility", "hidden");
  chart.onpointermove = (event) => {
    const index = nearest(event);
    const [cx, cy] = points[index];
    tip.textContent = `${planTitle(plans[index])}: ${inWords(plans[index])}`;
    const start = Math.max(0, Math.min(cx + 10, width - 1.15 * widthOf(tip.textContent)));
    fitted(tip, { x: start, y: cy > box.bottom - 30 ? cy - 14 : cy + 24 }, []);
    fitted(pointed, { cx, cy }, []);
    pointer.setAttribute("visibility", "visible");
  };
  return (index) => {
    const [cx, cy] = points[index];
    fitted(chosen, { cx, cy }, []);
    guide.setAttribute("d", `M${box.left} ${cy}H${cx}V${box.bottom}`);
    fitted(chart, { "aria-valuenow": index + 1, "aria-valuetext": inWords(plans[index]) }, []);
  };
}

// Ticks count in units of that `length`, and some units are only ever `whole`.
function timeAxis(low, high, x, box, width, { length, whole = false }) {
  const widest = widthOf(number(Math.round(high / length)));
  const count = Math.max(2, Math.min(whole ? 16 : 8, (box.right - box.left) / (widest + 30)));
  return ticks(low / length, high / length, count).flatMap((tick) => {
    if (whole && !Number.isInteger(+tick.toFixed(6))) return [];
    const middle = Math.min(x(tick * length), width - widthOf(number(tick)) / 2);
    return [
      svg("path", { class: "grid", d: `M${x(tick * length)} ${box.top}V${box.bottom + 4}` }),
      svg("text", { x: middle, y: box.bottom + 17, "text-anchor": "middle" }, number(tick)),
    ];
  });
}
