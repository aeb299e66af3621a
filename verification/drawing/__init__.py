"""The block diagram and the charts, as SVG for the page and the protocol."""
