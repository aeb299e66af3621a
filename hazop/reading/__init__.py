"""From the bytes of a worksheet to screening and HAZOP rows. Nothing here imports Django."""
