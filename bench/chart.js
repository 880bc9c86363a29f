// Draws the chart of docs/performance.md with Caribou's SVG tags: node chart.js RESULTS.json > FILE
import { readFileSync } from 'node:fs';
import { render } from 'caribou';
import { g, line, rect, svg, text, title } from 'caribou/svg';

const { comparison } = JSON.parse(readFileSync(process.argv[2], 'utf8')).measures.bytes;
const SERIES = [
  { engine: 'caribou-compiled', label: 'compiled', fill: '#1f7a63' },
  { engine: 'caribou', label: 'uncompiled', fill: '#8cc7b5' },
];
const rows = [
  ...Object.entries(comparison.fastestPeer).map(([name, peer]) => ({
    label: `${name} (${peer})`,
    ratioOf: (engine) => comparison.speedRatios[engine].byWorkload[name],
  })),
  { label: 'geometric mean', ratioOf: (engine) => comparison.speedRatios[engine].geometricMean },
];

const [WIDTH, LEFT, TOP, ROW, BAR] = [720, 170, 56, 44, 16];
const height = TOP + rows.length * ROW + 24;
const largest = Math.max(...rows.flatMap((row) => SERIES.map(({ engine }) => row.ratioOf(engine))));
const lengthOf = (ratio) => Math.round((ratio / largest) * (WIDTH - LEFT - 60));
const HEADING = "Data to UTF-8 bytes: Caribou's speed as a multiple of the fastest peer's";

function bars({ label, ratioOf }, index) {
  g({ transform: `translate(${LEFT} ${TOP + index * ROW})` }, () => {
    text({ x: -10, y: BAR + 4, 'text-anchor': 'end' }, label);
    SERIES.forEach(({ engine, fill }, position) => {
      const width = lengthOf(ratioOf(engine));
      rect({ y: position * BAR, width, height: BAR - 2, fill });
      text(
        { x: Math.max(width, lengthOf(1)) + 6, y: position * BAR + 12 },
        ratioOf(engine).toFixed(2),
      );
    });
  });
}

function chart() {
  const font = { 'font-family': 'sans-serif', 'font-size': 13, fill: '#1d2724' };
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
    line({ x1: x, x2: x, y1: TOP - 4, y2: height - 26, stroke: '#1d2724', 'stroke-dasharray': 3 });
    text({ x, y: height - 10, 'text-anchor': 'middle' }, 'fastest peer');
  });
}

console.log(render(chart, { format: 'xml', indent: true }));
