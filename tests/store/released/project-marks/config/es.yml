es:
  open: Abrir el archivo
  # ebmt-prolog: confidence 0.72
  # ebmt-prolog: ready 0.19
  # ebmt-prolog: nearest example: Copy the file => Copiar el archivo
  # ebmt-prolog: draft 0aab675089c0 for ad74
  copy: "Copiar la nota"
