export * from './pages.js';
export * from './views.js';
