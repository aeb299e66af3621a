"""Fault trees and event trees, calculated exactly with decision diagrams."""
