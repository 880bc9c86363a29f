/** What `action` throws. */
export function thrown(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

/** What `promise` rejects with. */
export function rejected(promise) {
  return promise.then(
    () => Promise.reject(new Error('Nothing was rejected.')),
    (error) => error,
  );
}
