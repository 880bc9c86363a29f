import { nonLatinLanguages } from './languages.js';
import { seededRandom } from './random.js';
import { catalogue, essay, fortuneTable } from './records.js';

/**
 * Renders take turns over `inputCount` different inputs. Given one small input again and again, a
 * CPU learns every branch of its escaping, which no server sees.
 */
function workload(name, page, inputCount, makeInput) {
  const makeInputs = () => {
    const random = seededRandom(1);
    return Array.from({ length: inputCount }, () => makeInput(random));
  };
  return { name, page, makeInputs };
}

export const workloads = [
  workload('cards-10', 'cards', 40, (random) => catalogue(random, 10)),
  workload('cards-100', 'cards', 4, (random) => catalogue(random, 100)),
  workload('cards-5000', 'cards', 1, (random) => catalogue(random, 5000)),
  workload('non-latin', 'cards', 4, (random) => catalogue(random, 100, nonLatinLanguages)),
  workload('prose', 'prose', 4, essay),
  workload('fortunes', 'fortunes', 40, fortuneTable),
];
