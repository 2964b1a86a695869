const { runModdef } = require('../harness/command')
const SHAPES = require('../projects/barrels')
const { checkTrespass } = require('../projects/trespass')

const TINY = 10
const SMALL = 300
const LARGE = 3000
/** A hidden folder, which the measured run passes over. */
const WARM_UP = '.warm-up'

/** A tiny package of the same shape. Checking it first keeps the loading of code from flattering the ratio. */
const warmUpFiles = (filesOf) =>
  Object.fromEntries(
    Object.entries({ 'package.json': '{}', ...filesOf(TINY) }).map(([name, text]) => [
      `${WARM_UP}/${name}`,
      text,
    ]),
  )

const contender = (filesOf, count) => ({
  files: () => ({ ...filesOf(count), ...warmUpFiles(filesOf) }),
  warmUp: async () => checkTrespass(await runModdef('check', WARM_UP), Object.keys(filesOf(TINY)).length),
  run: () => runModdef('check'),
  check: (result) => checkTrespass(result, Object.keys(filesOf(count)).length),
})

module.exports = {
  description: `\`check\` on ${LARGE} files against ${SMALL}, for each way that names travel through barrels`,
  rounds: 3,
  contenders: Object.fromEntries(
    Object.entries(SHAPES).flatMap(([shape, filesOf]) =>
      [LARGE, SMALL].map((count) => [`${shape}, ${count}`, contender(filesOf, count)]),
    ),
  ),
  ratios: Object.keys(SHAPES).flatMap((shape) =>
    ['cpu', 'allocated'].map((metric) => ({
      of: `${shape}, ${LARGE}`,
      to: `${shape}, ${SMALL}`,
      metric,
      atMost: 12,
    })),
  ),
}
