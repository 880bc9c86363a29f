// Out of a hundred words, about three hold a character that HTML escapes in some context.
const SHARE_OF_WORDS_TO_ESCAPE = 0.03;

const decorations = [
  (word) => `${word}'s`,
  (word) => `${word}'s`,
  (word) => `"${word}"`,
  (word) => `${word} &`,
  (word) => `<${word}>`,
];

export function phrase(random, language, leastWords, mostWords) {
  const text = random
    .several(leastWords, mostWords, () => {
      const word = random.pick(language.words);
      return random.chance(SHARE_OF_WORDS_TO_ESCAPE) ? random.pick(decorations)(word) : word;
    })
    .join(language.space);
  return text[0].toUpperCase() + text.slice(1);
}

export function sentence(random, language) {
  return phrase(random, language, 8, 16) + language.fullStop;
}
