// Figures in the shop floor's words, and the figures that users type.

const formatWith = (options) => new Intl.NumberFormat("en-US", options).format;
const [toSixPlaces, toTwoPlaces] = [6, 2].map((places) => formatWith({ maximumFractionDigits: places }));
const toCents = formatWith({ minimumFractionDigits: 2, maximumFractionDigits: 2 });

const number = (value) => toSixPlaces(value || 0);
const rounded = (value) => (Math.abs(value) < 1 ? number(+value.toPrecision(3)) : toTwoPlaces(value));
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const withUnit = (text, unit) => (unit ? `${text} ${unit}` : text);
const headed = (word, unit) => (unit ? `${word} (${unit})` : word);

function asShare(share) {
  const percent = Math.round(100 * share);
  if (percent === 0 && share > 0) return "under 1%";
  return percent === 100 && share < 1 - 1e-9 ? "over 99%" : `${percent}%`;
}

// With cents where there is a currency. An amount below a cent is not shown as nothing.
function moneyFigure(value) {
  const exact = +value.toFixed(6) || 0;
  if (!content.currency) return rounded(exact);
  return exact && Math.abs(exact) < 0.01 ? number(+exact.toPrecision(2)) : toCents(exact);
}

const asMoney = (value) => withUnit(moneyFigure(value), content.currency);

// As pairs of a figure and its unit: 45 s, 2 min 30 s, 54 min, 1 h 20 min.
function timePieces(value) {
  if (!content.unitsPerHour) return [[rounded(value), content.timeUnit]];
  const seconds = (value * 3600) / content.unitsPerHour;
  if (seconds < 120) return [[rounded(seconds < 1 ? seconds : +seconds.toFixed(1)), "s"]];
  const [count, large, small] = seconds < 600 ? [seconds, "min", "s"] : [seconds / 60, "h", "min"];
  const pieces = [
    [Math.floor(Math.round(count) / 60), large],
    [Math.round(count) % 60, small],
  ];
  return pieces.filter(([figure]) => figure).map(([figure, unit]) => [number(figure), unit]);
}

const asTime = (value) => timePieces(value).map((piece) => withUnit(...piece)).join(" ");

// Loads and cycle times are compared closely, so they stay in the product's one unit.
const loadFigure = (value) =>
  value < 10 && content.unitsPerHour !== 3600 ? number(+value.toPrecision(4)) : rounded(value);
const asLoad = (value) => withUnit(loadFigure(value), content.timeUnit);

// The unit for an axis that reaches `longest`, and its `length` in the product's unit.
function axisUnit(longest) {
  const hours = longest / content.unitsPerHour;
  if (!content.unitsPerHour) return { name: content.timeUnit, length: 1 };
  const [name, perHour] = hours >= 4 ? ["h", 1] : hours >= 1 / 6 ? ["min", 60] : ["s", 3600];
  return { name, length: content.unitsPerHour / perHour };
}

// A line is told from one worker's plan by its `stationCount`.
function inWords({ profit, time, stationCount, cycleTime }) {
  if (stationCount == null) return `${asMoney(profit)} in ${asTime(time)}`;
  return `${asMoney(profit)} with ${counted(stationCount, "station")}${time ? ` at ${asLoad(cycleTime)}` : ""}`;
}

// NaN unless it is a figure that is not negative. A comma is a decimal mark, but where it groups thousands as the
// page itself does: 0,5 and 1.234,5 have decimals, and 1,500 has none.
function typedFigure(text) {
  const bare = text.normalize("NFKC").trim().replace(/(?<=\d)[ '’](?=\d{3}(\D|$))/g, "");
  if (/^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(bare)) return Number(bare.replaceAll(",", ""));
  const ungrouped = /^[1-9]\d{0,2}(\.\d{3})+,\d*$/.test(bare) ? bare.replaceAll(".", "") : bare;
  const figure = /^[\d.,]+(e[-+]?\d+)?$/i.test(ungrouped) ? Number(ungrouped.replace(",", ".")) : NaN;
  return Number.isFinite(figure) ? figure : NaN;
}

function typedWithUnit(text, unit) {
  const bare = text.trim();
  const named = unit && bare.toLowerCase().endsWith(unit.toLowerCase());
  return typedFigure(named ? bare.slice(0, -unit.length) : bare);
}

// In the product's unit. Where the length of that is known, it may be typed as the page writes it: 2 min 30 s.
function typedTime(text) {
  const bare = typedWithUnit(text, content.timeUnit);
  if (!Number.isNaN(bare) || !content.unitsPerHour) return bare;
  const [whole, ...figures] = text.trim().match(/^(?:([\d.,]+) *h)? *(?:([\d.,]+) *min)? *(?:([\d.,]+) *s)?$/i) ?? [];
  const seconds = figures.reduce((sum, figure = "0") => 60 * sum + typedFigure(figure), 0);
  return whole ? +((seconds * content.unitsPerHour) / 3600).toFixed(6) : NaN;
}
