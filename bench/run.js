// npm run bench [name…]: runs the named files of benchmarks/, or all of them. Exits with 1 if a target is missed.
const { readdirSync } = require('node:fs')
const os = require('node:os')
const path = require('node:path')
const { compare } = require('./harness/compare')
const { formatReport } = require('./harness/report')
const { collectSamples } = require('./harness/rounds')

const folder = path.join(__dirname, 'benchmarks')
const available = readdirSync(folder).map((file) => path.basename(file, '.js'))

function main(names) {
  const unknown = names.find((name) => !available.includes(name))
  if (unknown !== undefined) {
    console.error(`There is no benchmark "${unknown}". Choose from: ${available.join(', ')}.`)
    return 2
  }

  console.log(`Node ${process.version}, ${os.type()}, ${os.availableParallelism()} × ${os.cpus()[0]?.model}`)
  let exitCode = 0
  for (const name of names) {
    const file = path.join(folder, `${name}.js`)
    const benchmark = require(file)
    const samples = collectSamples(file)
    const ratios = benchmark.ratios.map((ratio) => compare(ratio, samples))
    console.log(`\n${name}: ${benchmark.description}\n\n${formatReport(samples, ratios)}`)
    if (ratios.some(({ isMissed }) => isMissed)) exitCode = 1
  }
  return exitCode
}

const requested = process.argv.slice(2)
process.exitCode = main(requested.length > 0 ? requested : available)
