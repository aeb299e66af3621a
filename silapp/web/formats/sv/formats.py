from silapp.web.formats.en.formats import *  # noqa: F403
