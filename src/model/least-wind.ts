/** A default step on the whole sphere allows for winds of this many m/s, as a gentle initial flow may not stay so. */
export const LEAST_WIND = 80;
