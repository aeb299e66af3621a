"""Pictures of a detailed analysis, the same on the page and on paper."""
