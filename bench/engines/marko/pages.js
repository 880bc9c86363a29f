import cardsTemplate from './cards.marko';
import fortunesTemplate from './fortunes.marko';
import proseTemplate from './prose.marko';

export const cards = (input) => cardsTemplate.render(input).toString();
export const prose = (input) => proseTemplate.render(input).toString();
export const fortunes = (input) => fortunesTemplate.render(input).toString();
