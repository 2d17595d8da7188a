import type { DropdownMenuProps } from '@nuxt/ui'
import { defineComponent, h } from 'vue'
import { useIsInert } from '../../session/use-action'
import { UDropdownMenu } from '#components'

/** A `UDropdownMenu` around a `GatehouseButton`. Until the page responds to input there is only the button. */
export default defineComponent((_props: DropdownMenuProps & { 'onUpdate:open'?: (isOpen: boolean) => unknown }, { attrs, slots }) => {
  const isInert = useIsInert()
  return () => isInert.value ? slots.default?.() : h(UDropdownMenu, { modal: false, ...attrs }, slots)
}, { inheritAttrs: false })
