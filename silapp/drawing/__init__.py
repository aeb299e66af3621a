"""What all drawings share: SVG elements, wrapped text and axes. It knows no Django."""
