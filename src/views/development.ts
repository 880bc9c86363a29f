// Views that were given the option `dev`, which holds for them alone, whatever `NODE_ENV` says.
import { BLOCK_OPTIONS } from '../core/elements/options.ts';
import { writeScoped } from '../core/elements/scoped.ts';
import { requireRender } from '../core/errors.ts';
import { PRINTED, type Printed } from '../core/markup.ts';
import { showExcerpt } from '../syntax/excerpts.ts';
import type { LayoutSettings } from './default-layout.ts';
import { SHOWS_SOURCE } from './explain.ts';
import { type Catalog, PREPARE, type ViewOptions, ViewSet } from './views.ts';

/** For adapters: the option `dev` of some views, if they were given it. */
export const DEV: unique symbol = Symbol('dev');

type Block = (() => Printed) & { [BLOCK_OPTIONS]?: unknown };

export class ViewSetWithDev extends ViewSet {
  readonly [DEV]: boolean;

  constructor(catalog: Catalog, settings: LayoutSettings, dev: boolean) {
    super(catalog, settings);
    this[DEV] = dev;
  }

  override async [PREPARE](name: string, props?: object, options?: ViewOptions): Promise<Block> {
    try {
      return this.#scoped(await super[PREPARE](name, props, options));
    } catch (error) {
      throw showExcerpt(error, this[DEV]);
    }
  }

  override block(name: string, props?: object, options?: ViewOptions): Block {
    try {
      return this.#scoped(super.block(name, props, options));
    } catch (error) {
      throw showExcerpt(error, this[DEV]);
    }
  }

  #scoped(block: Block): Block {
    const scoped = (): Printed => {
      requireRender('A template');
      writeScoped(SHOWS_SOURCE.set(this[DEV]), block);
      return PRINTED;
    };
    return Object.assign(scoped, { [BLOCK_OPTIONS]: block[BLOCK_OPTIONS] });
  }
}
