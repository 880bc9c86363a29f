import { readFileSync, writeFileSync } from 'node:fs';

const TEMPLATE = 'views/index/page.bou';

/** Prints the page that `render` gives, before and after an edit to its template. */
export async function observe(render) {
  console.log(`page: ${await render()}`);
  // Built views have no such file.
  const text = readFileSync(TEMPLATE, { encoding: 'utf8', flag: 'a+' });
  writeFileSync(TEMPLATE, text.replace('draft);', "'second');"));
  console.log(`page: ${await render()}`);
}
