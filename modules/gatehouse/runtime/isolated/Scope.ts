import { cloneVNode, defineComponent, h, inject, onMounted, provide, ref } from 'vue'
import type { InjectionKey, VNode } from 'vue'
import starters from '#gatehouse/starters'
import { useNuxtApp } from '#imports'
import { portalTargetInjectionKey } from '#ui/composables/usePortal'
import '../../../../app/session/declared-access'
import './styles.css'

const IS_SCOPED: InjectionKey<boolean> = Symbol('gatehouse.isScoped')
const PORTAL_ID = 'gatehouse-portal'

/** `GatehouseScope` under `gatehouse.isolate`. Its element has no box, so the child lays out as if it stood alone. */
export default defineComponent({
  inheritAttrs: false,
  props: { foreign: Boolean },
  setup(props, { slots, attrs }) {
    const isInOurs = inject(IS_SCOPED, false)
    const opensScope = !isInOurs && !props.foreign
    provide(IS_SCOPED, !props.foreign)
    if (opensScope) {
      for (const start of starters) start(useNuxtApp())
      providePortal()
    }

    return (): VNode => {
      // Elements inside a scope are ours, so a class that the app passes goes on one around it.
      const child = slots.default!()[0]!
      if (!opensScope && !props.foreign) return cloneVNode(child, attrs)
      if (props.foreign) return h('div', { class: 'gatehouse-foreign', style: 'display:contents' }, child)
      const scope = h('div', { class: 'gatehouse', style: 'display:contents' }, child)
      return Object.keys(attrs).length > 0 ? h('div', attrs, scope) : scope
    }
  },
})

/** Menus and dialogs leave their parent, so they get a scope of their own at the end of the page. */
function providePortal(): void {
  const target = ref<string | boolean>(true)
  provide(portalTargetInjectionKey, target)
  onMounted(() => {
    if (!document.getElementById(PORTAL_ID)) {
      const portal = Object.assign(document.createElement('div'), { id: PORTAL_ID, className: 'gatehouse' })
      portal.style.cssText = 'position:absolute;top:0;z-index:1000'
      document.body.append(portal)
    }
    target.value = `#${PORTAL_ID}`
  })
}
