/** Ends a run and leaves its download paused, until the user has chosen among the link's files. */
export class AwaitsChoice extends Error {}
