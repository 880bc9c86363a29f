import { type Content, fillForm } from 'caribou';
import { a, button, form, input, label, option, p, select } from 'caribou/html';
import { linkTo, type Query } from './links.ts';

/** A form that shows the query it came from, and what was wrong with it. */
export function filterForm(
  path: string,
  query: Query,
  controls: Content,
  errors?: Readonly<Record<string, string>>,
): void {
  const { refresh, before: _before, page: _page, ...filters } = query;
  form({ class: 'filters', action: path, role: 'search' }, () => {
    fillForm(query, controls, { errors });
    if (refresh) input({ type: 'hidden', name: 'refresh', value: refresh });
    button('Filter');
    if (Object.values(filters).some(Boolean)) a({ href: linkTo(path, { refresh }) }, 'Clear');
    for (const [name, message] of Object.entries(errors ?? {}))
      p({ class: 'refused', role: 'alert' }, `${name}: ${message}`);
  });
}

export function textField(text: string, name: string, placeholder: string): void {
  label(text, () => input({ type: 'search', name, placeholder }));
}

/** What is chosen stays among the choices, though nothing may have it any more. */
export function choiceField(
  text: string,
  name: string,
  choices: Iterable<string>,
  chosen: string | undefined,
): void {
  label(text, () =>
    select({ name }, () => {
      option({ value: '' }, 'Any');
      for (const value of new Set([...choices, ...(chosen ? [chosen] : [])]))
        option({ value }, value);
    }),
  );
}
