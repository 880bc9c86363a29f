// The one script of the dashboard. It renews a page around its filter form, which is left as it is.

export const REFRESH_SECONDS = 30;

export const REFRESH_SCRIPT: string = `
const folds = new Map();
const keyOf = (node) => node.closest('details')?.dataset.fold + ' ' + node.getAttribute('href');
setInterval(async () => {
  const main = document.querySelector('main');
  const fresh = await fetch(location.origin + location.pathname + location.search, {
    headers: { accept: 'text/html' },
    signal: AbortSignal.timeout(${REFRESH_SECONDS * 900}),
  })
    .then(async (answer) => new DOMParser().parseFromString(await answer.text(), 'text/html'))
    .catch(() => {});
  const parts = [...(fresh?.querySelectorAll('main[data-varys] > *') ?? [])];
  document.querySelector('.lost').hidden = parts.length > 0;
  document.title = parts.length ? fresh.title : 'No answer · Varys';
  if (!parts.length) return;
  const focused = main.querySelector('a:focus, summary:focus');
  const [key, top] = [focused && keyOf(focused), scrollY];
  const form = main.querySelector('.filters');
  const at = parts.findIndex((part) => part.matches('.filters'));
  for (const part of [...main.children]) if (part !== form) part.remove();
  main.prepend(...(form && at >= 0 ? parts.slice(0, at) : parts));
  if (form && at >= 0) main.append(...parts.slice(at + 1));
  for (const fold of main.querySelectorAll('details')) fold.open = folds.get(fold.dataset.fold) ?? fold.open;
  if (focused) [...main.querySelectorAll('a, summary')].find((node) => keyOf(node) === key)?.focus();
  scrollTo(scrollX, top);
}, ${REFRESH_SECONDS * 1000});
addEventListener('click', ({ target }) => {
  const fold = target.closest('summary')?.parentNode;
  if (fold) folds.set(fold.dataset.fold, !fold.open);
});
`;
