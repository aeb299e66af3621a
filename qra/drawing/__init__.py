"""Maps and plots as SVG. They are styled by attributes, which hold on a page and on paper alike."""
