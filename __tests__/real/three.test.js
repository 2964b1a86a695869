const { installed } = require('../../bench/harness/packages')
const { behaviourOf, copyOf, observe, thereAndBack } = require('./support')

const ENTRIES = ['', '.Core', '.WebGPU', '.WebGPU.Nodes'].map((part) => `src/Three${part}.js`)
const root = copyOf(installed('three', '0.187.0'), 'src/**')

thereAndBack(
  root,
  () => observe(root, ENTRIES),
  (now, before) => {
    const growths = now.map(({ bytes }, index) => bytes / before[index].bytes - 1)
    process.stdout.write(
      `Bundles grew by ${growths.map((growth) => `${(growth * 100).toFixed(3)}%`).join(', ')}\n`,
    )
    expect(before[0].order.length).toBeGreaterThan(300)
    expect(behaviourOf(now)).toEqual(behaviourOf(before))
    expect(Math.max(...growths)).toBeLessThan(0.001)
  },
)
