// It uses an auto-import as it loads, from a file that comes later in the alphabet.
export const listNotes = notesOf
