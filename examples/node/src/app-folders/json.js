export const format = (folders) => JSON.stringify(folders)
