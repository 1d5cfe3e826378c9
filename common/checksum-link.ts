/** Whether a checksum is given as the link of a list, such as a `SHA256SUMS`. */
export const isChecksumLink = (checksum: string | undefined): boolean =>
  /^\s*(https?|ftps?|sftp):\/\//i.test(checksum ?? '');
