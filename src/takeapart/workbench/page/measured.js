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
  byId("measured-use").textContent = useOfMeasured(panel, file);
}

function useOfMeasured({ rows, inUse }, { measured, product }) {
  if (rows.length && inUse) return "The plans use these times.";
  const earlier = measured && product.hasTimes && !inUse ? "The plans use the log as it was earlier." : "";
  if (!rows.length) return `The log holds no time that counts. ${earlier}`;
  const unused = earlier || "The plans do not use these times until you say so.";
  return `${unused} Changeovers and delays are taken off the measured times.`;
}

// A list that names no unit of time has to be told one first, by a button beside the problem.
onPress(byId("plan-with-measured"), () => goOn(send("plan-with-measured"), "bench"));
onPress(byId("plan-as-listed"), () => send("plan-as-listed"));
onPress(byId("forget-timings"), () => {
  if (confirm(`Delete ${counted(state.timings, "observation")} for good?`)) send("forget-timings");
});
