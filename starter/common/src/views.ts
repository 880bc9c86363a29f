import { loadViews } from 'caribou/views';

// The build replaces this module with the compiled views, so only development runs it.
export default await loadViews({
  dev: true,
  autoReload: true,
  // Vite runs the site, so the views get their modules from it too.
  importModule: (file) => import(/* @vite-ignore */ file),
});
