import { z } from 'zod';

export const LONGEST_MESSAGE = 200;

const text = (missing: string, longest: number) =>
  z
    .string(missing)
    // A browser counts a line break as one character, and sends two.
    .overwrite((value) => value.replaceAll('\r\n', '\n').trim())
    .min(1, missing)
    .max(longest, `Use at most ${longest} characters.`);

const Entry = z.object({
  name: text('Enter your name.', 60),
  message: text('Enter a message.', LONGEST_MESSAGE),
  // New each time that the form is shown, so that a double click differs from a second visit.
  formId: z.uuid().catch(''),
});

export type Entry = z.infer<typeof Entry>;

/** The newest twenty. They are kept in memory, so a restart forgets them. */
export const entries: Entry[] = [];

/** Adds an entry, once however often it is sent. If the form is wrong, this gives the props to show it again with. */
export function sign(body: unknown) {
  const values: object = { ...Object(body) };
  const result = Entry.safeParse(values);
  if (!result.success) return { entries, values, errors: result.error.issues };
  const sent = JSON.stringify(result.data);
  if (!entries.some((entry) => JSON.stringify(entry) === sent)) entries.unshift(result.data);
  entries.splice(20);
  return undefined;
}
