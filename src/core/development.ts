// The one rule for what is development, where errors show source and Vite serves the project.
import { describe, fail } from './errors.ts';

let isCommand = false;

/** The commands are a developer's tools, so for them only `NODE_ENV=production` says otherwise. */
export function runAsCommand(): void {
  isCommand = true;
}

/** `dev` is the option of that name. A server is not in development unless somebody says so. */
export function isDevelopment(dev?: boolean): boolean {
  if (typeof dev === 'boolean') return dev;
  if (dev !== undefined)
    fail('INVALID_OPTION', `The option dev must be true or false, not ${describe(dev)}.`);
  const environment = globalThis.process?.env?.NODE_ENV;
  return environment === 'development' || (isCommand && environment !== 'production');
}
