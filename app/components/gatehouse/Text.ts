import { defineComponent } from 'vue'
import type { PropType, VNode } from 'vue'
import type { MessageKey } from '../../../shared/messages'
import { PARAMETER } from '../../../shared/messages/format'
import { useText } from '../../session/use-text'

/** A text whose parameters are slots, so that a language can put a link or a date where it likes and never holds markup. */
export default defineComponent({
  props: { of: { type: String as PropType<MessageKey>, required: true } },
  setup(props, { slots }) {
    const t = useText()
    // Fixed text is at the even places, and a parameter's name at the odd ones.
    const render = (part: string, at: number): (string | VNode)[] => at % 2 === 0 ? [part].filter(Boolean) : slots[part]?.() ?? []
    return () => (t.find(props.of) ?? '').split(PARAMETER).flatMap(render)
  },
})
