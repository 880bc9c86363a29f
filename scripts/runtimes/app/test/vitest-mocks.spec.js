import { test, vi } from 'vitest';
import { done } from '../src/main.ts';

vi.mock('../src/language.ts', async (original) => ({ ...(await original()), count: 'mock' }));
vi.mock('basket', async (original) => ({ ...(await original()), count: 'mock' }));

test('prints the page', () => done);
