// Draws the chart of docs/performance.md with Caribou's SVG tags: node chart.js RESULTS.json > FILE
import { readFileSync } from 'node:fs';
import { render } from 'caribou';
import { g, line, rect, svg, text, title } from 'caribou/svg';

const HEADING = "Data to UTF-8 bytes: Caribou's speed as a multiple of the fastest peer's";
const SERIES = [
  { engine: 'caribou-compiled', label: 'compiled', fill: '#1f7a63' },
  { engine: 'caribou', label: 'uncompiled', fill: '#8cc7b5' },
];
const [WIDTH, LEFT, TOP, ROW, BAR, GROUP_GAP] = [720, 215, 60, 27, 11, 14];
const INK = '#1d2724';

const comparison = JSON.parse(readFileSync(process.argv[2], 'utf8')).measures.bytes?.comparison;
if (!SERIES.every(({ engine }) => comparison?.means[0].ratios[engine])) {
  console.error('The chart needs times to bytes for caribou, caribou-compiled and a peer.');
  process.exit(2);
}

/** Each group's workloads and then their mean, with a gap before the next group. */
function layOut({ workloads, means }) {
  const rows = [];
  let y = TOP;
  for (const mean of means) {
    for (const { name, group, peer, ratios } of workloads) {
      if (group !== mean.name) continue;
      rows.push({ label: `${name} (${peer})`, ratios, y });
      y += ROW;
    }
    rows.push({ label: `mean: ${mean.name}`, ratios: mean.ratios, y, isMean: true });
    y += ROW + GROUP_GAP;
  }
  return { rows, bottom: y - GROUP_GAP };
}

const { rows, bottom } = layOut(comparison);
const height = bottom + 24;
const largest = Math.max(1, ...rows.flatMap((row) => Object.values(row.ratios)));
const lengthOf = (ratio) => Math.round((ratio / largest) * (WIDTH - LEFT - 50));

function bars({ label, ratios, y, isMean }) {
  g({ transform: `translate(${LEFT} ${y})`, 'font-weight': isMean ? 'bold' : undefined }, () => {
    text({ x: -10, y: BAR + 4, 'text-anchor': 'end' }, label);
    SERIES.forEach(({ engine, fill }, position) => {
      const width = lengthOf(ratios[engine]);
      rect({ y: position * BAR, width, height: BAR - 1, fill });
      const x = Math.max(width, lengthOf(1)) + 6;
      text({ x, y: position * BAR + 9, 'font-size': 11 }, ratios[engine].toFixed(2));
    });
  });
}

function chart() {
  const font = { 'font-family': 'sans-serif', 'font-size': 13, fill: INK };
  svg({ xmlns: 'http://www.w3.org/2000/svg', viewBox: `0 0 ${WIDTH} ${height}`, ...font }, () => {
    title(HEADING);
    rect({ width: WIDTH, height, fill: '#fff' });
    text({ x: 12, y: 22, 'font-weight': 'bold' }, HEADING);
    SERIES.forEach(({ label, fill }, index) => {
      rect({ x: LEFT + index * 110, y: 33, width: 12, height: 12, fill });
      text({ x: LEFT + index * 110 + 17, y: 44 }, label);
    });
    rows.forEach(bars);
    const x = LEFT + lengthOf(1);
    line({ x1: x, x2: x, y1: TOP - 4, y2: bottom, stroke: INK, 'stroke-dasharray': 3 });
    text({ x, y: height - 8, 'text-anchor': 'middle' }, 'fastest peer');
  });
}

console.log(render(chart, { format: 'xml', indent: true }));
