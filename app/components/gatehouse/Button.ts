import type { ButtonProps } from '@nuxt/ui'
import { defineComponent, h } from 'vue'
import type { SetupContext, VNode } from 'vue'
import { useInertLook } from '../../session/inert-look'
import { useIsInert } from '../../session/use-action'
import { UButton, UIcon } from '#components'

type Props = ButtonProps & { 'aria-label'?: string }

/** A `UButton` that is disabled until the page responds to input. Not for a link, which works before then. */
export default defineComponent((_props: Props, { attrs, slots }) => {
  const isInert = useIsInert()
  return () => isInert.value ? drawInert(attrs, slots) : h(UButton, attrs, slots)
}, { inheritAttrs: false })

function drawInert(attrs: SetupContext['attrs'], slots: SetupContext['slots']): VNode {
  const { label, icon, color, variant, size, block, ui } = attrs as Props
  const trailingIcon = attrs['trailing-icon']
  const square = !slots.default && !label
  const look = useInertLook('button', { color, variant, size, block, square, leading: Boolean(icon), trailing: Boolean(trailingIcon) })
  const element = { 'type': attrs.type ?? 'button', 'disabled': true, 'aria-label': attrs['aria-label'] }

  return h('button', { ...element, class: look.base!({ class: attrs.class }) }, [
    icon && h(UIcon, { name: icon, class: look.leadingIcon!() }),
    slots.default?.() ?? (label && h('span', { class: look.label!({ class: ui?.label }) }, label)),
    trailingIcon && h(UIcon, { name: trailingIcon, class: look.trailingIcon!() }),
  ].filter(Boolean))
}
