const notesByWorkspace = new Map<string, string[]>()

export function notesOf(workspaceId: string): string[] {
  if (!notesByWorkspace.has(workspaceId)) notesByWorkspace.set(workspaceId, [])
  return notesByWorkspace.get(workspaceId)!
}
