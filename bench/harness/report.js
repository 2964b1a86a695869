const { summarize } = require('./compare')

const METRICS = {
  cpu: 'CPU ms',
  wall: 'wall ms',
  allocated: 'allocated MB',
  peak: 'peak RSS MB',
  bytes: 'output bytes',
  compiled: 'files compiled',
  requests: 'requests',
}

function formatReport(samples, ratios) {
  const metrics = Object.keys(METRICS).filter((metric) =>
    Object.values(samples).some(([first]) => metric in first),
  )
  const measurements = Object.entries(samples).map(([contender, rounds]) => [
    contender,
    ...metrics.map((metric) =>
      metric in rounds[0] ? formatSummary(summarize(rounds.map((one) => one[metric])), 0) : '',
    ),
  ])
  const verdicts = ratios.map(({ of, to, metric, isDifference, summary, atMost, isMissed }) => [
    `${of} ${isDifference ? '-' : '/'} ${to}`,
    metric,
    formatSummary(summary, 3),
    atMost === undefined ? '' : `at most ${atMost}: ${isMissed ? 'MISSED' : 'met'}`,
  ])
  const heading = ['median (quartiles)', ...metrics.map((metric) => METRICS[metric])]
  return [[heading, ...measurements], verdicts]
    .filter((rows) => rows.length > 0)
    .map(formatTable)
    .join('\n\n')
}

function formatSummary({ median, low, high }, digits) {
  return `${median.toFixed(digits)} (${low.toFixed(digits)}–${high.toFixed(digits)})`
}

function formatTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)))
  const formatRow = (row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('   ')}`
  return rows.map((row) => formatRow(row).trimEnd()).join('\n')
}

module.exports = { formatReport }
