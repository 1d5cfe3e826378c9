import Conf from 'conf';
import { storeWriter, type WriteStore } from '../storage/store-writer.ts';

export const nodeStoreWriter = (dir: string): WriteStore => storeWriter(Conf, dir);
