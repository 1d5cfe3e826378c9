import { create } from 'zustand';
import type { Notice, Snapshot } from '../../common/contract.ts';
import type { Totals } from '../../common/downloads.ts';
import type { Problem } from '../../common/errors.ts';
import type { Settings } from '../../common/settings.ts';
import type { Mirror } from '../bridge/follow-service.ts';
import { applyChanges, createTable, type DownloadTable } from './download-table.ts';

interface ServiceState extends DownloadTable {
  loaded: boolean;
  failure: Problem | null;
  totals: Totals;
  settings: Settings | null;
  secretStorage: Snapshot['secretStorage'];
  notices: Notice[];
}

/** What the service last said. Only `serviceMirror` writes here. */
export const useService = create<ServiceState>(() => ({
  ...createTable([]),
  loaded: false,
  failure: null,
  totals: { running: 0, queued: 0, paused: 0, speed: 0, isHeld: false, speedLimit: 0, progress: null },
  settings: null,
  secretStorage: 'file',
  notices: [],
}));

export const serviceMirror: Mirror = {
  reset({ downloads, totals, settings, secretStorage, notices }) {
    useService.setState({ ...createTable(downloads), loaded: true, totals, settings, secretStorage, notices });
  },
  apply({ type, payload }) {
    if (type === 'changes')
      useService.setState((state) => ({ ...applyChanges(state, payload), totals: payload.totals }));
    else if (type === 'settings') useService.setState({ settings: payload });
    else if (type === 'notices') useService.setState({ notices: payload });
  },
  fail(failure) {
    useService.setState({ failure });
  },
};
