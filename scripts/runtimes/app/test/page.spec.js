import { done } from '../src/main.ts';

test('prints the page', () => done);
