const fs = require('node:fs')
const path = require('node:path')
const { chromium } = require('playwright-core')
const { PATIENCE_MS } = require('./servers')

function findChromium() {
  const found = process.env.PATH.split(path.delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => path.join(folder, name)))
    .find((file) => fs.existsSync(file))
  if (!found) throw new Error('No chromium on PATH. On Debian: apt-get install chromium')
  return found
}

const launchChromium = () =>
  chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu', '--disable-quic'] })

/** Opens `url` in headless Chromium and calls `visit` with the Playwright page. An error on the page fails the visit. */
async function withPage(url, visit) {
  const browser = await launchChromium()
  try {
    const page = await browser.newPage()
    const crashed = new Promise((resolve, reject) => page.on('pageerror', reject))
    return await Promise.race([crashed, page.goto(url).then(() => visit(page))])
  } finally {
    await browser.close()
  }
}

/** Waits until the page's `<output>` has this text. */
async function expectText(page, text) {
  const output = page.locator('output')
  // On a timeout, the assertion says what the page shows.
  await output
    .filter({ hasText: new RegExp(`^${text}$`) })
    .waitFor({ timeout: PATIENCE_MS })
    .catch(() => {})
  expect(await output.textContent()).toBe(text)
}

module.exports = { expectText, launchChromium, withPage }
