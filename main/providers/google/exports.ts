import type { Settings } from '../../../common/settings.ts';
import { type DocumentType, type DriveLink, withKey } from './links.ts';

const OFFICE = 'application/vnd.openxmlformats-officedocument';

export interface ExportFormat {
  extension: string;
  mimeType: string;
}

const PDF: ExportFormat = { extension: 'pdf', mimeType: 'application/pdf' };

const OFFICE_FORMATS: Record<DocumentType, ExportFormat> = {
  document: { extension: 'docx', mimeType: `${OFFICE}.wordprocessingml.document` },
  spreadsheets: { extension: 'xlsx', mimeType: `${OFFICE}.spreadsheetml.sheet` },
  presentation: { extension: 'pptx', mimeType: `${OFFICE}.presentationml.presentation` },
  drawings: PDF,
};

export const exportFormat = (type: DocumentType, setting: Settings['googleExport']): ExportFormat =>
  setting === 'pdf' ? PDF : OFFICE_FORMATS[type];

/** The export that the link asks for. The setting gives the format only where the link names none. */
export function exportAddress(link: DriveLink, type: DocumentType, setting: Settings['googleExport']): string {
  const { extension } = exportFormat(type, setting);
  const path = link.exportPath ?? (type === 'drawings' ? `export/${extension}` : 'export');
  const url = withKey(`https://docs.google.com/${type}/d/${link.id}/${path}`, link);
  if (url.pathname.endsWith('/export') && !url.searchParams.get('format')) url.searchParams.set('format', extension);
  return url.href;
}

export const exportedName = (name: string, { extension }: ExportFormat): string =>
  name.toLowerCase().endsWith(`.${extension}`) ? name : `${name}.${extension}`;
