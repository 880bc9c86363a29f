// A module that runs again would otherwise add its intervals to those of each earlier run.
import type { ModuleEvaluator } from 'vite/module-runner';

/** Gives each module that Vite runs a `setInterval` of its own. */
export class Intervals {
  readonly #byModule = new Map<string, Set<NodeJS.Timeout>>();

  noteIn(evaluator: ModuleEvaluator): void {
    const run = evaluator.runInlinedModule.bind(evaluator);
    evaluator.runInlinedModule = (context, code, module) => {
      if (!code.includes('setInterval')) return run(context, code, module);
      const started = new Set<NodeJS.Timeout>();
      this.#byModule.set(module.id, started);
      const own = (...given: Parameters<typeof setInterval>): NodeJS.Timeout => {
        const timer = setInterval(...given);
        started.add(timer);
        return timer;
      };
      Object.defineProperty(context.__vite_ssr_import_meta__, 'setInterval', { value: own });
      // The function is hoisted, so no line moves. In the block, the module may declare the name itself.
      const declared =
        'function setInterval(...given) { return __vite_ssr_import_meta__.setInterval(...given); }';
      return run(context, `{${code}\n}${declared}`, module);
    };
  }

  stop(id: string): void {
    for (const timer of this.#byModule.get(id) ?? []) clearInterval(timer);
    this.#byModule.delete(id);
  }
}
