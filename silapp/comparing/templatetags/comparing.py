from django import template

from silapp.comparing.words import marked_up

register = template.Library()
register.simple_tag(marked_up)
