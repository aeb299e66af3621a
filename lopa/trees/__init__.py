"""Fault trees and event trees as sheets."""
