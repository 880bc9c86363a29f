import { createContext } from 'caribou';

export const context = createContext('default');
export let count = 0;
export const bump = () => ++count;
