import { Eta } from 'eta';
import cardsSource from './cards.eta';
import fortunesSource from './fortunes.eta';
import proseSource from './prose.eta';

const eta = new Eta();

export const cards = eta.compile(cardsSource).bind(eta);
export const prose = eta.compile(proseSource).bind(eta);
export const fortunes = eta.compile(fortunesSource).bind(eta);
