import { contextBridge, type IpcRendererEvent, ipcRenderer } from 'electron';
import { type Bridge, ipcCommands, type SluiceEvent } from '../common/contract.ts';
import { COMMAND_CHANNEL, EVENT_CHANNEL } from '../common/ipc-channels.ts';

const bridge: Bridge = {
  commands: Object.fromEntries(
    Object.keys(ipcCommands).map((name) => [
      name,
      (input: unknown) => ipcRenderer.invoke(COMMAND_CHANNEL, name, input),
    ]),
  ) as Bridge['commands'],

  subscribe(listener) {
    // The IPC event would hand the page its sender, so only the payload crosses.
    const forward = (_ipcEvent: IpcRendererEvent, event: SluiceEvent): void => listener(event);
    ipcRenderer.on(EVENT_CHANNEL, forward);
    return () => {
      ipcRenderer.off(EVENT_CHANNEL, forward);
    };
  },
};

contextBridge.exposeInMainWorld('sluice', bridge);
