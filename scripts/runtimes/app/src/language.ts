import { createContext } from 'caribou';

export const context = createContext<string>('default');
export let count: number = 0;
export const bump = (): number => ++count;
