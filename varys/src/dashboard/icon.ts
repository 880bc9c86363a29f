import { render } from 'caribou';
import { path, rect, svg } from 'caribou/svg';

export function icon(): string {
  const draw = (): void => {
    rect({ width: 16, height: 16, rx: 4, fill: '#3b4fd8' });
    path({ d: 'M4 4l4 8 4-8', fill: 'none', stroke: '#fff', 'stroke-width': 2 });
  };
  return render(() => svg({ xmlns: 'http://www.w3.org/2000/svg', viewBox: '0 0 16 16' }, draw), {
    format: 'xml',
  });
}
