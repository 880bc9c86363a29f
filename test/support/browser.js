import { chromium } from 'playwright-core';
import { afterAll, beforeAll } from 'vitest';
import { describeWith, findProgram } from './tools.js';

const executablePath =
  process.env.CHROMIUM_PATH ?? findProgram(['chromium', 'chromium-browser', 'google-chrome']);

/** A suite that is given a function to open pages. */
export function describeInChromium(title, suite) {
  describeWith(executablePath, 'Chromium, on the PATH or in CHROMIUM_PATH', title, () => {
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
