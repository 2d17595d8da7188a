import { defineComponent } from 'vue'
import '../../session/declared-access'

/**
 * Marks where our styles apply, or with `foreign` where the app's do again. It takes one child.
 * Styles are global unless `gatehouse.isolate` is on, and then the build has another file in this one's place.
 */
export default defineComponent({
  props: { foreign: Boolean },
  setup: (_props, { slots }) => () => slots.default?.()[0],
})
