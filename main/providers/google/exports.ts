import type { Settings } from '../../../common/settings.ts';
import type { DocumentType } from './links.ts';

const OFFICE = 'application/vnd.openxmlformats-officedocument';

export interface ExportFormat {
  extension: string;
  mimeType: string;
}

export const PDF: ExportFormat = { extension: 'pdf', mimeType: 'application/pdf' };

const OFFICE_FORMATS: Record<DocumentType, ExportFormat> = {
  document: { extension: 'docx', mimeType: `${OFFICE}.wordprocessingml.document` },
  spreadsheets: { extension: 'xlsx', mimeType: `${OFFICE}.spreadsheetml.sheet` },
  presentation: { extension: 'pptx', mimeType: `${OFFICE}.presentationml.presentation` },
};

export const exportFormat = (type: DocumentType, setting: Settings['googleExport']): ExportFormat =>
  setting === 'pdf' ? PDF : OFFICE_FORMATS[type];

export const exportedName = (name: string, { extension }: ExportFormat): string =>
  name.toLowerCase().endsWith(`.${extension}`) ? name : `${name}.${extension}`;
