import { expect, test } from 'vitest';
import { check } from '../cli/checked.js';

test('a class that its CSS module lacks is an error', async () => {
  const { report } = await check({
    'views/styles.d.ts': `declare module '*.module.css' {
      const names: Record<string, string>; export default names; }`,
    'views/home/base.css': '.imported { margin: 0 }',
    'views/home/box.module.css': `\ufeff@import './base.css';\r
      /* .commented {} */ @value gap: 1.5em;
      .box > .is-open:not(.größe), :global(.outside) #own { background: url(a.png); content: '.quoted {' }
      @media (width > 1.5em) { .a\\:b { & .nested { color: #abc } } }
      @keyframes spin { to { rotate: 1turn } }`,
    'views/home/bou.bou': '',
    'views/home/page.bou': `import styles from './box.module.css';
      import { box } from './box.ts';
      p({ class: [styles.box, styles['is-open'], styles.größe, styles.own, styles.gap] }, box);
      p({ class: [styles['a:b'], styles.nested, styles.spin, styles.imported, styles[String(1)]] });
      p({ class: styles.bxo }); // wrong
      p({ class: styles.commented }); // wrong
      p({ class: styles.outside }); // wrong
      p({ class: styles.png }); // wrong
      p({ class: styles['quoted'] }); // wrong
      for (const styles of [{ other: 'a' }]) p(styles.other);`,
    'views/home/box.ts': `/// <reference path="../styles.d.ts" />
      import { p } from 'caribou/html';
      import own from './box.module.css';
      const { nested, nestde } = own; // wrong
      export const box = () => p({ class: [nested, nestde] });`,
  });
  expect(report).toMatch(/box\.module\.css has no class "bxo"\..*box/);
});
