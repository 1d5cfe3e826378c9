export const API_ROOT = '/api/v1';

export const filePath = (id: string): string => `${API_ROOT}/downloads/${encodeURIComponent(id)}/file`;

export const streamPath = (id: string): string => `${API_ROOT}/downloads/${encodeURIComponent(id)}/stream`;
