// npm run bench [name…]: runs the named files of benchmarks/, or all of them. Exits with 1 if a target is missed.
// npm run bench -- --profile [name…]: runs each contender once, and shows where this package spends its time.
const { mkdtempSync, readdirSync } = require('node:fs')
const os = require('node:os')
const path = require('node:path')
const { compare } = require('./harness/compare')
const { summarizeProfile } = require('./harness/profile')
const { formatReport } = require('./harness/report')
const { collectSamples } = require('./harness/rounds')

const folder = path.join(__dirname, 'benchmarks')
const available = readdirSync(folder).map((file) => path.basename(file, '.js'))

function measure(file) {
  const samples = collectSamples(file)
  const ratios = require(file).ratios.map((ratio) => compare(ratio, samples))
  console.log(formatReport(samples, ratios))
  if (ratios.some(({ isMissed }) => isMissed)) process.exitCode = 1
}

function profile(file) {
  const profiles = mkdtempSync(path.join(os.tmpdir(), 'moddef-profiles-'))
  const profileOf = (contender) => path.join(profiles, `${contender.replace(/\W+/g, '-')}.cpuprofile`)
  for (const contender of Object.keys(collectSamples(file, profileOf)))
    console.log(`  ${contender}: ${summarizeProfile(profileOf(contender))}`)
}

function main(names, action) {
  const unknown = names.find((name) => !available.includes(name))
  if (unknown !== undefined) {
    console.error(`There is no benchmark "${unknown}". Choose from: ${available.join(', ')}.`)
    process.exit(2)
  }
  console.log(`Node ${process.version}, ${os.type()}, ${os.availableParallelism()} × ${os.cpus()[0]?.model}`)
  for (const name of names) {
    const file = path.join(folder, `${name}.js`)
    console.log(`\n${name}: ${require(file).description}\n`)
    action(file)
  }
}

const requested = process.argv.slice(2).filter((word) => word !== '--profile')
main(requested.length > 0 ? requested : available, process.argv.includes('--profile') ? profile : measure)
