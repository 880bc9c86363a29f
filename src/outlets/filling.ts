import type { Start } from '../core/elements/options.ts';
import { CONTROLLED, WATCHED } from '../core/state.ts';
import type { CallSite, Part } from '../stream/holes.ts';
import { DROPPABLE } from '../stream/wait.ts';
import { FILLING, type Gift } from './group.ts';

/** The modes that follow the call that gave the content, and not the outlet. */
const CALLERS_MODES = CONTROLLED | WATCHED;

/** Prints given content for a place. `ownModes` are those that the place has whoever calls. */
export function printGift(gift: Gift, place: CallSite, ownModes = 0): readonly Part[] {
  const { site, call } = gift;
  const { scope, mode, nestingRoom } = place.around;
  const earlier = [FILLING.get(scope)?.names ?? [], gift.filling?.names ?? []];
  const names = earlier[0]?.length || gift.filling ? [...new Set(earlier.flat())] : [];
  names.push(call.name);
  const start: Partial<Start> = {
    scope: DROPPABLE.set(gift, FILLING.set({ gift, names }, site.innerScope(scope))),
    mode: (mode & ~CALLERS_MODES) | (site.around.mode & CALLERS_MODES) | ownModes,
    nestingRoom: Math.min(nestingRoom, site.around.nestingRoom),
    frame: site.around.frame,
  };
  site.isBelowWait = place.isBelowWait;
  const parts = place.print(call.content, start);
  place.isBelowWait ||= site.isBelowWait;
  return parts;
}
