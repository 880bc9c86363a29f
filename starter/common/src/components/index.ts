import { allErrors, type Content, fieldErrors } from 'caribou';
import { article, div, h2, label, p } from 'caribou/html';
import styles from './card.module.css';

export function card(heading: string, content: Content) {
  article({ class: styles.card }, () => h2(heading), content);
}

interface Ties {
  id: string;
  name: string;
  'aria-describedby'?: string;
  autofocus: boolean;
}

/** A control with its label and errors. `control` is given the attributes that tie the three together. */
export function field(name: string, text: string, control: (attributes: Ties) => void) {
  const errors = fieldErrors(name);
  const errorId = errors.length ? `${name}-error` : undefined;
  // Errors come in the schema's order, so keep that the same as the form's.
  const autofocus = allErrors()[0]?.name === name;
  div({ class: 'field' }, () => {
    label({ for: name }, text);
    control({ id: name, name, 'aria-describedby': errorId, autofocus });
    if (errorId) p({ id: errorId, class: 'error' }, errors.join(' '));
  });
}
