/** Calls the next hook, which gives a promise on a thread of its own, and otherwise its result. */
export function afterNext<T>(
  next: () => T | Promise<T>,
  onResult: (result: T) => T,
  onError: (error: NodeJS.ErrnoException) => T,
): T | Promise<T> {
  let result: T | Promise<T>;
  try {
    result = next();
  } catch (error) {
    return onError(error as Error);
  }
  return result instanceof Promise ? result.then(onResult, onError) : onResult(result);
}
