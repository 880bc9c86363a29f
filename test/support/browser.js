import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe } from 'vitest';

const executablePath =
  process.env.CHROMIUM_PATH ??
  process.env.PATH.split(delimiter)
    .flatMap((folder) =>
      ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
    )
    .find(existsSync);

/** A suite that is given a function to open pages. Without Chromium it is skipped, except in CI. */
export function describeInChromium(title, suite) {
  if (!executablePath && !process.env.CI) {
    process.stderr.write(`Skipped "${title}": install Chromium, or set CHROMIUM_PATH.\n`);
    describe.skip(title, () => suite());
    return;
  }
  describe(title, () => {
    let browser;
    beforeAll(async () => {
      browser = await chromium.launch({
        executablePath,
        args: ['--disable-gpu', '--disable-quic', '--disable-background-networking'],
      });
    });
    afterAll(() => browser?.close());
    suite((options) => browser.newPage(options));
  });
}
