export const HOST_FLAG = '--native-host';
/** The host shows no page and always runs without a sandbox. This says that the app does too. */
export const UNSANDBOXED_APP_FLAG = '--unsandboxed-app';
