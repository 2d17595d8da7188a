export default defineNitroPlugin(() => {
  const { GITLAB_CLIENT_ID: clientId, GITLAB_CLIENT_SECRET: clientSecret } = process.env
  if (!clientId || !clientSecret) return

  registerSocialProvider({
    id: 'gitlab',
    label: 'Acme GitLab',
    options: { issuer: 'https://gitlab.example.com', clientId, clientSecret },
  })
})
