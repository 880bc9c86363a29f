import { div, span } from 'caribou/html';

export function bars({ bars }) {
  div({ style: { display: 'grid', rowGap: '4px' } }, () => {
    for (const bar of bars) {
      div({ style: { display: 'flex', paddingLeft: `${bar.depth * 12}px` } }, () => {
        span({ style: { flex: '0 0 10rem', fontWeight: 600 } }, bar.label);
        div({ style: { width: `${bar.percent}%`, backgroundColor: bar.colour, height: '1rem' } });
      });
    }
  });
}

export function spiral({ tiles }) {
  div({ id: 'wrapper' }, () => {
    for (const { x, y } of tiles) {
      div({ class: 'tile', style: { left: `${x.toFixed(2)}px`, top: `${y.toFixed(2)}px` } });
    }
  });
}
