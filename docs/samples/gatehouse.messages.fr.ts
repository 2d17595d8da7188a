import { defineMessages } from 'nuxt-gatehouse/messages'

export default defineMessages({
  'error.wrongSignIn': 'Adresse ou mot de passe incorrect.',
  'mail.invitation.subject': '{sender} vous invite dans {workspace}',
  'role.viewer': 'lecteur',
})
