"""Studies with their sheets, team, meetings, drawings and actions."""
