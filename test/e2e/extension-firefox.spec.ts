import { journey } from '../extension/journey.ts';

journey('Firefox');
