import DOMPurify from 'dompurify'
import MarkdownIt from 'markdown-it'

const ALLOWED_TAGS = [
  'a', 'blockquote', 'br', 'code', 'em', 'h1', 'h2', 'h3', 'h4', 'h5', 'h6', 'hr', 'li', 'ol', 'p', 'pre', 's', 'strong',
  'table', 'tbody', 'td', 'th', 'thead', 'tr', 'ul',
]
const ALLOWED_ATTR = ['align', 'href', 'rel', 'start', 'tabindex', 'target', 'title']
const NEW_TAB = 'target="_blank" rel="noopener noreferrer"'

const markdown = new MarkdownIt({ html: false, linkify: true, breaks: true })
const { escapeHtml } = markdown.utils
const { rules } = markdown.renderer

// Without this, a file name such as `setup.sh` becomes a link.
markdown.linkify.set({ fuzzyLink: false })
markdown.validateLink = url => /^(?:https?:\/\/|mailto:)/i.test(url)

rules.link_open = (tokens, index, _options, _env, renderer) => `<a${renderer.renderAttrs(tokens[index]!)} ${NEW_TAB}>`

// Loading an image would tell its host who is reading, and a reply can put the conversation in its URL.
rules.image = (tokens, index) => {
  const image = tokens[index]!
  const url = escapeHtml(String(image.attrGet('src')))
  const label = `Image: ${escapeHtml(image.content) || url}`
  const isInLink = tokens.findLast(({ type }, at) => at < index && type.startsWith('link_'))?.type === 'link_open'
  return isInLink ? label : `<a href="${url}" ${NEW_TAB}>${label}</a>`
}

// What scrolls sideways must be reachable by keyboard.
rules.fence = rules.code_block = (tokens, index) => `<pre tabindex="0"><code>${escapeHtml(tokens[index]!.content)}</code></pre>`
rules.table_open = () => '<table tabindex="0">'

// The sanitizer lets no `style` through.
rules.th_open = rules.td_open = (tokens, index) => {
  const cell = tokens[index]!
  const side = String(cell.attrGet('style') ?? 'left').replace('text-align:', '')
  return `<${cell.tag} align="${side}">`
}

/** HTML that runs nothing and loads nothing. Browser only. */
export function renderMarkdown(text: string): string {
  // Where DOMPurify cannot work, it returns its input.
  if (!DOMPurify.isSupported) return `<p>${escapeHtml(text)}</p>`
  return DOMPurify.sanitize(markdown.render(text), { ALLOWED_TAGS, ALLOWED_ATTR, ALLOW_DATA_ATTR: false })
}
