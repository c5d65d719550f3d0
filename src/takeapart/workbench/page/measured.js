// The measured times beside the planned ones.

async function showMeasured() {
  const { timings, file } = state;
  byId("measured").hidden = !timings && !file.measured;
  if (byId("measured").hidden || currentView() !== "bench" || !changed("measured", timings, state.fileKey)) return;
  byId("plan-as-listed").hidden = !file.measured || file.needsMeasured;
  allow(byId("forget-timings"), timings > 0);
  const panel = await fetchPanel("measured");
  if (!panel) return;
  const { rows, notices, timeUnit, inUse } = panel;
  const asMeasured = (time) => withUnit(loadFigure(time), timeUnit);
  const cells = rows.map(({ step, planned, mean, deviation, observations }) => [
    labelOf(step),
    planned === null ? "none" : asLoad(planned),
    asMeasured(mean),
    deviation === null ? "" : `± ${asMeasured(deviation)}`,
    number(observations),
  ]);
  const heads = ["Step", "Planned", "Measured", "Spread", "Observations"];
  fill(byId("measured-times"), rows.length ? [figureTable(heads, cells)] : []);
  fill(byId("measured-notices"), notices.map((text) => html("li", {}, capitalised(text))));
  allow(byId("plan-with-measured"), rows.length > 0 && !inUse);
  byId("measured-use").textContent = !rows.length
    ? "Nothing is measured yet."
    : inUse
      ? "The plans use these times."
      : "The plans do not use these times until you say so. Changeovers and delays are taken off them.";
}

onPress(byId("plan-with-measured"), () => send("plan-with-measured"));
onPress(byId("plan-as-listed"), () => send("plan-as-listed"));
onPress(byId("forget-timings"), () => {
  if (confirm(`Delete ${counted(state.timings, "observation")} for good?`)) send("forget-timings");
});
