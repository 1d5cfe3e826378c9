import { type Field, fieldNamed } from '../fields.ts';
import { isChecksum } from '../options.ts';
import { looksLikeLink } from '../url.ts';

export interface Column {
  field?: Field;
  /** `fastq` for both `fastq_ftp` and `fastq_md5`, which ties a checksum to its link. */
  subject: string;
  isLink: boolean;
}

const LINK_WORD = /(?:url|uri|link|href|ftp|https?)s?$/;
const CHECKSUM_WORD = /(?:md5|sha(?:1|256|512)|checksum)(?:sum|hash|checksum|digest|hex)?s?/;
const ID_LABEL = /(?:^|[\W_])(?:g?u{0,2}id|key|etag|commit)$/i;

function columnOf(label: string): Column {
  const plain = label
    .slice(0, 60)
    .toLowerCase()
    .replace(/[^a-z\d]/g, '');
  const field =
    fieldNamed(label) ?? (CHECKSUM_WORD.test(plain) && !/(?:ur[il]|link|type)$/.test(plain) ? 'checksum' : undefined);
  return { field, subject: plain.replace(LINK_WORD, '').replace(CHECKSUM_WORD, ''), isLink: LINK_WORD.test(plain) };
}

/** The meaning of each column, if these values are a header row. */
export function headerOf(values: string[]): Column[] | undefined {
  if (values.some((value) => looksLikeLink(value) || isChecksum(value))) return undefined;
  const columns = values.map(columnOf);
  const isHeader = columns.some(({ field }) => field === 'url') || values.filter(fieldNamed).length > 1;
  return isHeader ? columns : undefined;
}

/** As `headerOf`, for labels such as `id` and `image_url`, which count only above the first link. */
export function looseHeaderOf(values: string[]): Column[] | undefined {
  const columns = values.map(columnOf);
  const isKnown = columns.some(({ field, isLink }) => field || isLink) || values.some((value) => ID_LABEL.test(value));
  return isKnown && values.filter(Boolean).length > 1 && !values.some(isChecksum) ? columns : undefined;
}
