export const formatRow = (label, value, unit) => `${label.padEnd(7)}${value.toFixed(1)} ${unit}`
