// Faster than handing ghtml an array to join.
export function each(items, renderItem) {
  let markup = '';
  for (const item of items) markup += renderItem(item);
  return markup;
}
