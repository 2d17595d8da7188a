// The colours are Nuxt UI's own defaults, which the layer must not replace.
export default defineAppConfig({
  ui: { button: { slots: { base: 'uppercase' } } },
})
