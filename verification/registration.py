from silapp.plants.founding import when_founded
from verification.library import start_library

when_founded(start_library)
