import { loadViews } from 'caribou/views';
import { viewsFolder } from './views-folder.js';

export function loadShopViews(compile) {
  return loadViews({ root: viewsFolder('caribou'), layout: 'main', compile });
}
