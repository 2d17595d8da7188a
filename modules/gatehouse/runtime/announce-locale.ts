import { watch } from 'vue'
import { localeOf } from '../../../app/session/locale'
import { defineNuxtPlugin, useRequestEvent } from '#imports'

/** A render's inner fetches find the page's locale on its event. In the browser it goes with each request, as a header. */
export default defineNuxtPlugin({
  name: 'gatehouse:locale',
  setup(app) {
    const locale = (): string | undefined => localeOf(app)
    async function askAgain(): Promise<void> {
      const { useAccessStore } = await import('../../../app/session/access-store')
      await app.runWithContext(() => useAccessStore().refresh())
    }

    const event = useRequestEvent()
    if (event) event.context.pageLocale = locale
    // The server words denials, so those that this tab holds are in the language that it has left.
    else app.hook('app:mounted', () => void watch(locale, askAgain))
  },
})
