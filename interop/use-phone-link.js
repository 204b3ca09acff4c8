// Acts as a phone: reads a QR code with jsQR, opens its address in Chromium, and uploads or downloads a file. Prints what
// it saw as JSON.
// Usage: node use-phone-link.js CHROMIUM CODE.png upload|download FILE
import { readFileSync } from 'node:fs'
import jsQR from 'jsqr'
import { chromium } from 'playwright-core'
import { PNG } from 'pngjs'

const [executablePath, codePath, action, filePath] = process.argv.slice(2)
const image = PNG.sync.read(readFileSync(codePath))
const code = jsQR.default(new Uint8ClampedArray(image.data), image.width, image.height)
if (!code) throw new Error(`${codePath} has no QR code`)

const browser = await chromium.launch({ executablePath })
try {
  const page = await browser.newPage({ viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true })
  const wrongTokenStatus = (await page.goto(code.data + 'x'))?.status()
  const wrongHostStatus = (await page.goto(code.data.replace('127.0.0.1', 'localhost')))?.status()
  /** @type {string[]} */
  const requestedURLs = []
  page.on('request', (request) => requestedURLs.push(request.url()))
  await page.goto(code.data)
  const title = await page.textContent('h1')
  const scriptCount = await page.locator('script').count()
  const pageWidth = await page.evaluate(() => document.documentElement.scrollWidth)
  if (action === 'upload') {
    await page.setInputFiles('input', filePath)
    await page.tap('button')
    await page.waitForSelector('.notice')
  } else {
    const [download] = await Promise.all([page.waitForEvent('download'), page.tap('a')])
    await download.saveAs(filePath)
  }
  const text = await page.innerText('body')
  console.log(JSON.stringify({ url: code.data, wrongTokenStatus, wrongHostStatus, requestedURLs, title, scriptCount, pageWidth, text }))
} finally {
  await browser.close()
}
