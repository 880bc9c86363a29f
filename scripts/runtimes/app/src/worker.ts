import { page } from './page.ts';

const fetch = async (): Promise<Response> => new Response(await page());

export default {
  fetch,
  // What `workerd test` runs.
  async test(_: unknown, { SELF }: { SELF: { fetch: typeof globalThis.fetch } }): Promise<void> {
    for (const _ of [1, 2]) console.log(`page: ${await (await SELF.fetch('http://self/')).text()}`);
  },
};
