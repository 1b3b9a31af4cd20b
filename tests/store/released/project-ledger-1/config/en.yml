en:
  open: Open the file
  copy: Copy the note
