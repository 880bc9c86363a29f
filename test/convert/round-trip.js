import { loadTemplates } from 'caribou/views';
import { convert } from '../../dist/convert/convert.js';
import { folderWith } from '../support/files.js';

/** Converts each text, and renders the results as template files. */
export async function roundTrip(texts, options = {}, renderOptions = {}) {
  const conversions = texts.map((text) => convert(text, options));
  const templates = await loadTemplates(
    folderWith(Object.fromEntries(conversions.map(({ code }, index) => [`${index}.bou`, code]))),
  );
  return conversions.map(({ notes }, index) => ({
    notes,
    html: templates.render(String(index), {}, renderOptions),
  }));
}
