/** The median, and the quartiles around it. */
function summarize(values) {
  const sorted = values.toSorted((a, b) => a - b)
  const quantile = (fraction) => {
    const rank = (sorted.length - 1) * fraction
    const below = sorted[Math.floor(rank)]
    return below + (sorted[Math.ceil(rank)] - below) * (rank % 1)
  }
  return { median: quantile(0.5), low: quantile(0.25), high: quantile(0.75) }
}

/** Divides round by round, so that both sides of each quotient met the same load on the machine. */
function compare(ratio, samples) {
  const { of, to, metric, isDifference, atMost = Infinity } = ratio
  const against = (left, right) => (isDifference ? left - right : left / right)
  const summary = summarize(
    samples[of]
      .slice(0, samples[to].length)
      .map((sample, round) => against(sample[metric], samples[to][round][metric])),
  )
  return { ...ratio, summary, isMissed: !(summary.median <= atMost) }
}

module.exports = { compare, summarize }
