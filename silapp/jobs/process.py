"""The process that the worker starts for each job."""

import sys

from silapp.cli.setup import end_with_parent, set_up_django

if __name__ == "__main__":
    end_with_parent()
    set_up_django()

    from silapp.jobs import running

    mode, job = sys.argv[1:]
    if mode == "run":
        running.run(job, in_own_process=True)
    else:
        running.give_up(job)
