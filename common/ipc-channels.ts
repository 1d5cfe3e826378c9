/** The two channels between the preload script and the main process. */
export const COMMAND_CHANNEL = 'sluice:command';
export const EVENT_CHANNEL = 'sluice:event';
