/**
 * The jobs that lead to the first verdict, each with the exports of the module that it calls. The
 * build cuts a small module with only these out of the whole one.
 */
export const firstJobs: Record<string, readonly string[]> = {
  gallery: ["gallery", "programGallery"],
  decodeFile: ["decode"],
  decodeLink: ["decodeLink"],
  applySettings: ["parse"],
  parse: ["parse"],
  check: ["protocol_new", "checkInWords"],
};
