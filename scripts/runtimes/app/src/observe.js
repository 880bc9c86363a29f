import { writeFileSync } from 'node:fs';

/** Prints the page that `render` gives, before and after an edit to a module of the view's. */
export async function observe(render) {
  console.log(`page: ${await render()}`);
  writeFileSync('views/index/draft.ts', "export const draft: string = 'second';\n");
  console.log(`page: ${await render()}`);
}
