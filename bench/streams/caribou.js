import { defer, renderStream } from 'caribou';
import { body, h1, html, p } from 'caribou/html';
import { cards } from '../engines/caribou/pages.js';

export default (sections) =>
  renderStream(() =>
    html(() =>
      body(() => {
        h1('Shop');
        for (const section of sections) defer(section, cards, { fallback: () => p('Loading') });
      }),
    ),
  );
