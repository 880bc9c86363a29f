// How a feature hears that the output around one of its calls is undone, or stands for good.
export { type Effect, noteEffect } from '../tape/marks.ts';
