import { render, Template } from 'caribou';
import caribou from 'caribou/unplugin';
import { loadTemplates } from 'caribou/views';
import { expect, test } from 'vitest';
import { view, viewsWith } from '../support/views.js';

test('an unknown option of a render names the near one', async () => {
  const { views, folder } = await viewsWith(view('v', 'p()'));
  const templates = await loadTemplates(`${folder}/views`);
  await expect(views.render('v', {}, { straem: true })).rejects.toThrow('Did you mean stream?');
  expect(() => views.block('v', {}, { layuot: false })).toThrow('Did you mean layout?');
  expect(() => templates.render('v/page', {}, { nonse: 'n' })).toThrow('Did you mean nonce?');
});

test('so does one in a declaration file, or of the plugin', async () => {
  await expect(viewsWith(view('v', '', 'options({ fromat: "xml" })'))).rejects.toThrow(
    'Did you mean format?',
  );
  expect(() => caribou.rollup({ veiws: {} })).toThrow('Did you mean views?');
});

test('a class inside a view has its request while it prints, and refuses to guess later', async () => {
  class Link extends Template {
    page() {
      return this.uriFor('/a');
    }
  }
  const link = new Link();
  expect([render(link.block()), link.uriFor('/a')]).toEqual(['/a', '/a']);
  const { views } = await viewsWith(view('v', 'print(props.link.block());'));
  expect(await views.render('v', { link }, { baseUrl: '/shop' })).toBe('/shop/a');
  expect(() => link.uriFor('/a')).toThrow('before any await');
});
