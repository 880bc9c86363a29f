import { loadAssets } from 'caribou/assets';

// The build replaces this module with its list of assets, so only development runs it.
export const assets = await loadAssets({ dev: true });
