// How the run stands: its progress, or its status with the message beside it.

const STAGES = {
  compiling: "Preparing the solver for this computer. That happens once, and can take a minute",
  searching: "Searching",
  proving: "Searching and proving",
};

function showStanding() {
  const { progress, failure, front } = state;
  const focused = byId("standing").contains(document.activeElement) && document.activeElement;
  const isProven = !failure.length && ["optimal", "infeasible"].includes(front?.status);
  byId("running").hidden = !progress;
  byId("status").hidden = Boolean(progress);
  byId("again").hidden = Boolean(progress) || isProven;
  if (focused && !focused.offsetParent) focusView();
  if (progress) showProgress(progress, front);
  else if (changed("status", state.frontKey, failure) && (front || failure.length)) showStatus(failure, front);
}

function showProgress({ stage, seconds, fraction }, front) {
  const elapsed = stage !== "compiling" && seconds >= 1 ? ` ${Math.floor(seconds)} s` : "";
  const onShow = front?.final || state.move ? "Below is the earlier answer." : "Below is the best found so far.";
  const remark = html("small", {}, currentView() === "plan" && front?.content ? onShow : "");
  fill(byId("stage"), [`${STAGES[stage]}…${elapsed}`, remark]);
  if (fraction === null) byId("progress").removeAttribute("value");
  else byId("progress").value = fraction;
}

function showStatus(failure, front) {
  const [verdict, meaning] = failure.length ? ["No answer", ""] : front.verdict;
  const messages = failure.length ? failure : [front.message].filter(Boolean);
  const lines = messages.map((message) => html("span", { class: "message" }, asSentence(message)));
  byId("status").className = `status ${failure.length ? "" : front.status}`;
  fill(byId("status"), [html("strong", {}, `${verdict}.`), ` ${meaning}`, ...lines]);
}

byId("stop").onclick = () => send("stop");
addEventListener("keydown", ({ key }) => key === "Escape" && state.progress && send("stop"));
byId("again").onclick = () => send("solve");
