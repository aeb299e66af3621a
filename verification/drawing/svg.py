"""SVG elements. All styling is in attributes, which both the content policy and the PDF renderer accept."""

from typing import Any
from xml.etree.ElementTree import Element, tostring

from django.utils.safestring import SafeString, mark_safe

INK, QUIET, RULE, WASH = "#1b2027", "#565e69", "#d3d7dd", "#f2f4f6"
_FONT = "Liberation Sans, Arial, sans-serif"


def shape(name: str, **attributes: Any) -> Element:
    values = {key: f"{value:.1f}" if isinstance(value, float) else str(value) for key, value in attributes.items()}
    return Element(name, {key.replace("_", "-"): value for key, value in values.items()})


def text(x: float, y: float, content: str, anchor: str = "middle", **attributes: Any) -> Element:
    element = shape("text", x=x, y=y, text_anchor=anchor, **{"fill": INK, "font_size": 12, **attributes})
    element.text = content
    return element


def line(*points: tuple[float, float], **attributes: Any) -> Element:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return shape("polyline", points=path, **{"fill": "none", "stroke": INK, **attributes})


def picture(width: float, height: float, description: str, elements: list[Element]) -> SafeString:
    box = f"0 0 {width:.0f} {height:.0f}"
    root = shape("svg", width=round(width), height=round(height), viewBox=box, role="img", font_family=_FONT)
    root.set("aria-label", description)
    root.extend(elements)
    # ElementTree escapes every text and attribute.
    return mark_safe(tostring(root, encoding="unicode"))
