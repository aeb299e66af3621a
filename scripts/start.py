"""Sets everything up and starts silapp with the examples. Further arguments go to `silapp serve`."""

import sys

import environment

if __name__ == "__main__":
    environment.prepare("run")
    examples = [] if "--no-demo" in sys.argv else ["--demo"]
    environment.become("-m", "silapp", "serve", *examples, *(word for word in sys.argv[1:] if word != "--no-demo"))
