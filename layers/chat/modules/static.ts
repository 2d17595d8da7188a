import { createResolver, defineNuxtModule } from 'nuxt/kit'

const FOLDER_PATH = String.raw`location.pathname.replace(/(\/index\.html|\/)?$/,"/")`
/** `/chat/index.html` and `/chat` both become `/chat/`, before any relative URL is read. */
const SHOW_FOLDER = `history.replaceState(null,"",location.origin+${FOLDER_PATH}+location.search+location.hash)`

/** For `nuxt generate` only: files that run from any folder of any file server. */
export default defineNuxtModule({
  meta: { name: 'gatehouse-chat-static' },
  setup(_options, nuxt) {
    if (!nuxt.options.nitro.static) return

    // All that the page shows is in the browser, so there is nothing to prerender and no payload or manifest to fetch.
    nuxt.options.ssr = false
    nuxt.options.experimental.payloadExtraction = false
    nuxt.options.experimental.appManifest = false
    nuxt.options.app.head.noscript?.push({ textContent: 'This chat needs JavaScript.', tagPosition: 'bodyOpen' })
    // A prefetch would put every lazy chunk back into the first load.
    nuxt.hook('build:manifest', (manifest) => {
      for (const chunk of Object.values(manifest)) chunk.prefetch = false
    })

    const serverDir = createResolver(import.meta.url).resolve('../server')
    nuxt.hook('nitro:config', (nitro) => {
      nitro.scanDirs = nitro.scanDirs?.filter(directory => directory?.replace(/\/$/, '') !== serverDir)
    })

    nuxt.hook('nitro:init', (nitro) => {
      nitro.hooks.hook('prerender:generate', (page) => {
        // A host may serve 200.html and 404.html at any depth, so they keep the configured base.
        if (!page.contents || !page.fileName?.match(/(?:^|\/)index\.html$/)) return
        const { baseURL, buildAssetsDir } = nuxt.options.app
        page.contents = relocate(page.contents, page.fileName, baseURL, buildAssetsDir.replace(/^\//, ''))
      })
    })
  },
})

/** Makes the page find its assets, and the router its base, from the address at which it is opened. */
function relocate(html: string, fileName: string, baseUrl: string, assetsDir: string): string {
  const root = '../'.repeat(fileName.split('/').filter(Boolean).length - 1) || './'
  const charset = /<meta charset="[^"]+">/
  if (!charset.test(html) || !html.includes('window.__NUXT__.config=')) {
    throw new Error(`${fileName} cannot be made to work under a sub-path: it has no charset or no inline Nuxt config.`)
  }
  const assetsUrl = baseUrl.replace(/\/?$/, '/') + assetsDir
  const toRelative = (url: string): string => url.startsWith(assetsUrl) ? root + assetsDir + url.slice(assetsUrl.length) : url
  return html
    .replaceAll(/(?<=href="|src="|"#entry":")[^"]+/g, toRelative)
    .replace(charset, tag => `${tag}<script>${SHOW_FOLDER}</script>`)
    .replace('</body>', `<script>window.__NUXT__.config.app.baseURL=new URL("${root}",location).pathname</script></body>`)
}
