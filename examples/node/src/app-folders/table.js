export const format = (folders) =>
  Object.entries(folders)
    .map(([purpose, folder]) => purpose.padEnd(8) + folder)
    .join('\n')
