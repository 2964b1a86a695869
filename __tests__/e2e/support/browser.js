const fs = require('node:fs')
const path = require('node:path')
const { chromium } = require('playwright-core')

function findChromium() {
  const found = process.env.PATH.split(path.delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => path.join(folder, name)))
    .find((file) => fs.existsSync(file))
  if (!found) throw new Error('No chromium on PATH. On Debian: apt-get install chromium')
  return found
}

/** Opens `url` in headless Chromium and calls `visit` with the Playwright page. An error on the page fails the visit. */
async function withPage(url, visit) {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-gpu', '--disable-quic'],
  })
  try {
    const page = await browser.newPage()
    const crashed = new Promise((resolve, reject) => page.on('pageerror', reject))
    return await Promise.race([crashed, page.goto(url).then(() => visit(page))])
  } finally {
    await browser.close()
  }
}

module.exports = { withPage }
