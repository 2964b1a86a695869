const { installed } = require('../../bench/harness/packages')
const { behaviourOf, copyOf, observe, thereAndBack } = require('./support')

const root = copyOf(installed('lodash-es', '4.18.1'), '*.js')

thereAndBack(
  root,
  () => observe(root, ['lodash.js', 'array.js', 'each.js']),
  (now, before) => {
    expect(Object.keys(before[0].exports).length).toBeGreaterThan(300)
    expect(behaviourOf(now)).toEqual(behaviourOf(before))
  },
)
