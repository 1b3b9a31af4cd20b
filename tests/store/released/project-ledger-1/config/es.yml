es:
  open: Abrir el archivo
  # ebmt-prolog: confidence 0.72 | ready 0.19 | draft 0aab675089c0 for ad74
  copy: "Copiar la nota"
