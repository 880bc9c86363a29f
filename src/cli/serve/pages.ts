import { render } from '../../core/elements/render.ts';
import type { Block } from '../../core/types.ts';
import { anchor, css, doctype, javascript } from '../../tags/extended.ts';
import {
  body,
  code,
  h1,
  head,
  html,
  li,
  meta,
  p,
  pre,
  title,
  ul,
} from '../../tags/generated/html.ts';

/** Reserved: a view whose name starts with `_` cannot be rendered. */
export const VERSION_PATH = '/_caribou/version';
export const LIST_PATH = '/_caribou';

const STYLE = `:root { color-scheme: light dark; font: 1rem/1.5 system-ui }
body { max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
pre { padding: 1rem; white-space: pre-wrap; overflow-wrap: anywhere; background: #8882; border-left: 4px solid #d33 }`;

function ownPage(heading: string, content: Block): string {
  return render(() => {
    doctype();
    html({ lang: 'en' }, () => {
      head(() => {
        meta({ charset: 'utf-8' });
        meta({ name: 'viewport', content: 'width=device-width, initial-scale=1' });
        title(heading);
        css(STYLE);
      });
      body(() => h1(heading), content);
    });
  });
}

export function listPage(names: readonly string[]): string {
  return ownPage('Views', () => {
    if (!names.length) p('None yet. A view is a folder with a file named ', () => code('bou'), '.');
    ul(() => {
      for (const name of names)
        li(() => anchor(`/${name.split('/').map(encodeURIComponent).join('/')}`, name));
    });
  });
}

export function errorPage(message: string): string {
  return ownPage('This page could not be rendered', () => {
    pre(message);
    p('It refreshes when you save a fix. ', () => anchor(LIST_PATH, 'All views'));
  });
}

/** Polling holds no connection open, so many tabs can preview at once, and it survives a restart. */
export function refreshScript(version: string): string {
  return render(() =>
    javascript(`(function poll() {
  fetch('${VERSION_PATH}').then((answer) => answer.text()).then(
    (version) => version === '${version}' ? setTimeout(poll, 300) : location.reload(),
    () => setTimeout(poll, 2000),
  );
})();`),
  );
}
